id: satstation_waterfall
label: Waterfall Saver
category: '[Satellite Station]/Sensing'
flags: [python]

parameters:
- id: sample_format
  label: Input
  dtype: enum
  default: cf32
  options: [cf32, f32, cu8, cs8, cs16]
  option_labels: [Complex, Audio, cu8, cs8, cs16]
  option_attributes:
    port: [complex, float, short, short, int]
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: output_stem
  label: Output Stem
  dtype: file_save
  default: pass
- id: center_hz
  label: Centre (Hz)
  dtype: real
  default: '0'
- id: start_time
  label: Start Time (UNIX s)
  dtype: real
  default: '0'

inputs:
- domain: stream
  dtype: ${ sample_format.port }

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ sample_rate >= 1 }
- ${ center_hz >= 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.waterfall(sample_rate=${sample_rate}, output_stem=${output_stem}, sample_format='${sample_format}', center_hz=${center_hz}, start_time=${start_time})

documentation: |-
  Saves STEM-waterfall.png and STEM-spectrum.png when the flowgraph ends, and posts their image events. Its memory is the same for any length.

  With a Centre and a Start Time the axes are MHz and UTC; leave them 0 when they are unknown.

file_format: 1
