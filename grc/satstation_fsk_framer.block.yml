id: satstation_fsk_framer
label: FSK Framer
category: '[Satellite Station]/Transmit'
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
- domain: message
  id: in

outputs:
- domain: message
  id: out

asserts:
- ${ 1 <= len(sync_word) <= 8 }
- ${ all(0 <= byte <= 255 for byte in [*preamble, *sync_word]) }

templates:
  imports: from gnuradio import satstation
  make: satstation.fsk_framer(preamble=${preamble}, sync_word=${sync_word}, crc=${crc}, whitening="${whitening}", manchester=${manchester})

documentation: |-
  Turns each PDU into the bytes of a frame, for the Burst Modulator.

  A frame is preamble, sync word, length byte, 1 to 255 bytes of payload, and a CRC-16 (0x1021 from zero) over length and payload. Whitening and Manchester coding (1 is 10) apply to all after the sync word.

file_format: 1
