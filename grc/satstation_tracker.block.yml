id: satstation_tracker
label: Tracker
category: '[Satellite Station]/Tuning'
flags: [python]

parameters:
- id: elements
  label: Elements File
  dtype: file_open
  default: ''
- id: sat
  label: Satellite
  dtype: string
  default: ''
- id: site
  label: Site (LAT,LON,METRES)
  dtype: string
  default: 43.08,-77.67,170
- id: frequency_hz
  label: Frequency (Hz)
  dtype: real
  default: 437.8e6
- id: uplink_hz
  label: Uplink (Hz)
  dtype: real
  default: '0'
  hide: ${ 'none' if uplink_hz else 'part' }
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: start_time
  label: Start Time (UNIX s)
  dtype: real
  default: '0'

inputs:
- domain: stream
  dtype: complex

outputs:
- domain: stream
  dtype: complex
- domain: message
  id: doppler
- domain: message
  id: uplink
  optional: true

asserts:
- ${ frequency_hz > 0 }
- ${ uplink_hz >= 0 }
- ${ sample_rate >= 1 }

templates:
  imports: from gnuradio import satstation
  make: satstation.tracker(elements=${elements}, site=${site}, frequency_hz=${frequency_hz}, sample_rate=${sample_rate}, start_time=${start_time}, uplink_hz=${uplink_hz}, sat=${sat})
  callbacks:
  - set_frequency_hz(${frequency_hz})
  - set_uplink_hz(${uplink_hz})

documentation: |-
  Predicts a satellite's Doppler shift for the Doppler Corrector. Connect both the stream and the doppler port to it.

  The samples pass through unchanged and are the clock, so a recording gives the same result at any speed. Start Time is that of the first sample; with 0, an rx_time tag or the computer's clock gives it.

  Elements File is TLE or OMM; a variable that holds the text of one set also serves. Satellite is a name or NORAD number, needed when the file holds several. With no file, the elements come from `satstation update`. Site may also be a Maidenhead locator.

  With an Uplink frequency, the uplink port feeds a second Doppler Corrector, before the transmitter.

file_format: 1
