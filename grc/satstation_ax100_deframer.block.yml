id: satstation_ax100_deframer
label: AX100 Deframer
category: '[Satellite Station]/Packets'
flags: [python]

parameters:
- id: variant
  label: Variant
  dtype: enum
  default: asm
  options: [asm, rs]
  option_labels: [ASM and Golay, Reed-Solomon]

inputs:
- domain: stream
  dtype: float

outputs:
- domain: message
  id: out

templates:
  imports: from gnuradio import satstation
  make: satstation.ax100_deframer(variant="${variant}")

documentation: |-
  Posts the CSP packets of a GomSpace AX100 radio as PDUs. The input is one soft value for each symbol, on any scale and in either polarity.

  ASM and Golay is the radio's mode 5, and Reed-Solomon its scrambled mode 6.

file_format: 1
