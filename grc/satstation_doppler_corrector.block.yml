id: satstation_doppler_corrector
label: Doppler Corrector
category: '[Satellite Station]/Tuning'
flags: [python]

parameters:
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: center_hz
  label: Centre (Hz)
  dtype: real
  default: 437.8e6
- id: start_time
  label: Start Time (UNIX s)
  dtype: real
  default: '0'

inputs:
- domain: stream
  dtype: complex
- domain: message
  id: doppler

outputs:
- domain: stream
  dtype: complex

asserts:
- ${ sample_rate >= 1 }
- ${ center_hz >= 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.doppler_corrector(sample_rate=${sample_rate}, center_hz=${center_hz}, start_time=${start_time})
  callbacks:
  - set_center_hz(${center_hz})

documentation: |-
  Takes out the Doppler shift that its messages describe, smoothly and with no phase steps.

  It interpolates the Tracker's timed messages: dictionaries of time (UNIX seconds) and shift (Hz, positive while the satellite approaches). Give both blocks the same Start Time.

  It extrapolates an outside tracker's messages, such as the Rigctl Server's: a number, or a ("freq" . number) pair, that is the receive frequency now. Centre is the frequency in the middle of the input. When messages stop, it follows the curve for a few seconds and then holds.

  Placed before a transmitter, it pre-corrects an uplink.

file_format: 1
