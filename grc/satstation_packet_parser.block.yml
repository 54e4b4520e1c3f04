id: satstation_packet_parser
label: Packet Parser
category: '[Satellite Station]/Packets'
flags: [python]

parameters:
- id: protocol
  label: Protocol
  dtype: enum
  default: ax25
  options: [ax25, csp, funcube]
  option_labels: [AX.25 and APRS, CSP, FUNcube-1]

inputs:
- domain: message
  id: in

outputs:
- domain: message
  id: out

templates:
  imports: from gnuradio import satstation
  make: satstation.packet_parser(protocol="${protocol}")

documentation: |-
  Passes PDUs on, and adds what their bytes say to their dictionaries as decoded.

  A frame that does not parse passes with nothing in decoded.

file_format: 1
