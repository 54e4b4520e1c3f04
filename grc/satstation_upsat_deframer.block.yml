id: satstation_upsat_deframer
label: UPSat Uplink Deframer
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
  make: satstation.upsat_deframer()

documentation: |-
  Posts the AX.25 frames in UPSat's telecommands as PDUs. The input is one soft value for each symbol, on any scale and in either polarity.

  The uplink is 1200 baud FSK with a deviation of 3997 Hz.

file_format: 1
