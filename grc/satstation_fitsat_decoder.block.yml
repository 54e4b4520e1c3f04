id: satstation_fitsat_decoder
label: FITSAT-1 Decoder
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
  default: fitsat

inputs:
- domain: stream
  dtype: ${ is_iq.port }

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ sample_rate >= 192000 }

templates:
  imports: from gnuradio import satstation
  make: satstation.fitsat_decoder(sample_rate=${sample_rate}, is_iq=${is_iq}, output_stem=${output_stem})

documentation: |-
  Receives the 115.2 kbit/s pictures of FITSAT-1, from IQ or from the output of a DC-coupled discriminator, in either polarity.

  It centres itself on a signal up to 180 kHz off, which needs IQ at 700 kS/s or more. Each checked packet is posted on out as a PDU, whose frequency_error is the tuning error in hertz.

  Pictures are saved as STEM-picture-N.jpg, and posted with their path and the numbers of lost packets. A second reception into the same folder fills the holes.

file_format: 1
