id: satstation_ngham_deframer
label: NGHam Deframer
category: '[Satellite Station]/Packets'
flags: [python]

inputs:
- domain: stream
  dtype: float

outputs:
- domain: message
  id: out

templates:
  imports: from gnuradio import satstation
  make: satstation.ngham_deframer()

documentation: |-
  Posts the payloads of NGHam packets as PDUs, with their flags. The input is one soft value for each symbol, on any scale and in either polarity.

  A packet whose CRC holds is taken even if its parity bytes are wrong.

file_format: 1
