id: satstation_signal_detector
label: Signal Detector
category: '[Satellite Station]/Sensing'
flags: [python]

parameters:
- id: is_iq
  label: Input
  dtype: enum
  default: 'True'
  options: ['True', 'False']
  option_labels: [IQ, Audio]
  option_attributes:
    port: [complex, float]
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: false_alarm_rate
  label: False-Alarm Rate
  dtype: real
  default: '1e-6'
- id: window_s
  label: Window (s)
  dtype: real
  default: '0.5'
- id: smoothing
  label: Smoothing Factor
  dtype: int
  default: '16'
  hide: part
- id: whiten
  label: Whiten
  dtype: enum
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
- id: noise
  label: Noise Recording
  dtype: file_open
  default: ''
  hide: ${ 'part' if whiten == 'True' else 'all' }

inputs:
- domain: stream
  dtype: ${ is_iq.port }

outputs:
- domain: message
  id: out

asserts:
- ${ sample_rate * window_s >= 1024 }
- ${ 1e-12 <= false_alarm_rate <= 0.5 }
- ${ 2 <= smoothing <= 64 }

templates:
  imports: from gnuradio import satstation
  make: satstation.signal_detector(sample_rate=${sample_rate}, is_iq=${is_iq}, false_alarm_rate=${false_alarm_rate}, window_s=${window_s}, smoothing=${smoothing}, whiten=${whiten}, noise=${noise})

documentation: |-
  Finds signals of any kind, far below the noise and with no knowledge of its level, by the ratio of the largest to the smallest eigenvalue of the samples' covariance. When a signal ends it posts an activity event with start and end in seconds.

  False-Alarm Rate is the chance that one Window of noise is called a signal. A longer Window hears weaker signals.

  A receiver's filter colours its noise, which would read as a signal. Whiten takes the colour from the Noise Recording, or with none, learns it from the stream and posts nothing for the first 10 s. A wide signal that never pauses is then taken for the filter.

file_format: 1
