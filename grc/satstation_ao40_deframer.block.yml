id: satstation_ao40_deframer
label: AO-40 Deframer
category: '[Satellite Station]/Packets'
flags: [python]

parameters:
- id: differential
  label: Differential
  dtype: bool
  default: 'True'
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
  make: satstation.ao40_deframer(differential=${differential})

documentation: |-
  Posts the 256 bytes of each AO-40 block, as FUNcube sends them, as a PDU. The input is one soft value for each symbol, on any scale and in either polarity.

  For FUNcube, demodulate as plain BPSK and leave Differential on: the deframer then hears weaker signals than behind a DBPSK demodulator.

file_format: 1
