id: satstation_fsk_deframer
label: FSK Deframer
category: '[Satellite Station]/Packets'
flags: [python]

parameters:
- id: preamble
  label: Preamble
  dtype: int_vector
  default: '[0xAA] * 8'
- id: sync_word
  label: Sync Word
  dtype: int_vector
  default: '[0xD3, 0x91]'
- id: crc
  label: CRC
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
- id: whitening
  label: Whitening
  dtype: enum
  default: pn9
  options: [none, pn9, ccsds]
  option_labels: [None, PN9, CCSDS]
- id: manchester
  label: Manchester
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']

inputs:
- domain: stream
  dtype: float

outputs:
- domain: message
  id: out

asserts:
- ${ 1 <= len(sync_word) <= 8 }
- ${ all(0 <= byte <= 255 for byte in [*preamble, *sync_word]) }

templates:
  imports: from gnuradio import satstation
  make: satstation.fsk_deframer(preamble=${preamble}, sync_word=${sync_word}, crc=${crc}, whitening="${whitening}", manchester=${manchester})

documentation: |-
  Posts the payloads of simple packet radios as PDUs. The input is one soft value for each symbol, on any scale and in either polarity.

  A frame is preamble, sync word, length byte, 1 to 255 bytes of payload, and a CRC-16 (0x1021 from zero) over length and payload. Whitening and Manchester coding (1 is 10) apply to all after the sync word.

  Without a CRC, only a preamble and sync word of five bytes or more keep noise out.

file_format: 1
