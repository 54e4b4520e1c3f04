id: satstation_ax25_deframer
label: AX.25 Deframer
category: '[Satellite Station]/Packets'
flags: [python]

parameters:
- id: g3ruh
  label: G3RUH Scrambling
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

templates:
  imports: from gnuradio import satstation
  make: satstation.ax25_deframer(g3ruh=${g3ruh})

documentation: |-
  Posts AX.25 frames as PDUs, from the address to the end of the information field. The input is one soft value for each symbol, on any scale and in either polarity.

  Scrambling is usual from 4800 baud up. A frame whose FCS fails is repaired if a likely flip of its weakest symbols mends it; corrected counts the flips.

file_format: 1
