id: satstation_sstv_decoder
label: SSTV Decoder
category: '[Satellite Station]/Pictures'
flags: [python]

parameters:
- id: is_iq
  label: Input
  dtype: enum
  default: 'True'
  options: ['False', 'True']
  option_labels: [Audio, IQ]
  option_attributes:
    port: [float, complex]
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: output_stem
  label: Output Stem
  dtype: file_save
  default: sstv

inputs:
- domain: stream
  dtype: ${ is_iq.port }

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ sample_rate >= 5000 }

templates:
  imports: from gnuradio import satstation
  make: satstation.sstv_decoder(sample_rate=${sample_rate}, output_stem=${output_stem}, is_iq=${is_iq})

documentation: |-
  Turns slow-scan television into pictures: PD 90, 120 and 180, Robot 36 and 72, Martin 1 and 2, Scottie 1, 2 and DX. The mode comes from the VIS code, or from the rhythm of the lines when that was missed.

  Audio may have any rate, a clock 1 % off, and 250 Hz of mistuning. IQ holds narrow FM within 12 kHz of its centre.

  Each picture is saved when it is complete or the stream ends, as STEM-picture.png, STEM-picture-2.png and so on. Its path is posted on out.

file_format: 1
