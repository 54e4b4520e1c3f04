id: satstation_packet_framer
label: Packet Framer
category: '[Satellite Station]/Transmit'
flags: [python]

parameters:
- id: framing
  label: Framing
  dtype: enum
  default: ngham
  options: [ax25, ax25-g3ruh, ngham, ao40, ax100-asm, ax100-rs, upsat]
  option_labels: [AX.25, AX.25 G3RUH, NGHam, AO-40, AX100 ASM and Golay, AX100 Reed-Solomon, UPSat Uplink]

inputs:
- domain: message
  id: in

outputs:
- domain: message
  id: out

templates:
  imports: from gnuradio import satstation
  make: satstation.packet_framer(framing="${framing}")

documentation: |-
  Turns each PDU into the bits to send, packed in bytes, for the Burst Modulator.

  A PDU holds what the deframer gives: an AX.25 frame without its FCS, a CSP packet, or a payload. NGHam takes flags from its dictionary. Send AO-40 as DBPSK. A payload that does not fit is dropped with a warning.

file_format: 1
