id: satstation_rigctl_server
label: Rigctl Server
category: '[Satellite Station]/Tuning'
flags: [python]

parameters:
- id: port
  label: TCP Port
  dtype: int
  default: '4532'
- id: frequency_hz
  label: Initial Frequency (Hz)
  dtype: real
  default: 437.8e6
- id: host
  label: Listen On
  dtype: string
  default: 127.0.0.1
  hide: part

inputs:
- domain: stream
  dtype: complex
  optional: true

outputs:
- domain: message
  id: doppler
- domain: message
  id: uplink
  optional: true

asserts:
- ${ 0 <= port < 65536 }
- ${ frequency_hz >= 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.rigctl_server(port=${port}, frequency_hz=${frequency_hz}, host=${host})

documentation: |-
  Lets an outside tracker, such as Gpredict, steer the Doppler Corrector. It serves the protocol of Hamlib's rigctld: add it to the tracker as a radio at this port.

  Each receive frequency leaves on the doppler port as a ("freq" . Hz) pair, and each split (transmit) frequency on the uplink port. Initial Frequency is reported until the tracker sets one.

  The protocol has no password, so it listens on this computer only, unless Listen On is 0.0.0.0.

  The input's samples are ignored. Connect it if the flowgraph should end with its stream.

file_format: 1
