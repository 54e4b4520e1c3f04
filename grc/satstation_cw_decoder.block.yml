id: satstation_cw_decoder
label: CW Decoder
category: '[Satellite Station]/Morse and Voice'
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

inputs:
- domain: stream
  dtype: ${ is_iq.port }

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ sample_rate >= 1000 }

templates:
  imports: from gnuradio import satstation
  make: satstation.cw_decoder(sample_rate=${sample_rate}, is_iq=${is_iq})

documentation: |-
  Reads Morse code at 5 to 50 words a minute. It finds the tone and the speed, and follows drift, retuning and fades.

  In audio the tone may be anywhere from 150 to 3850 Hz, and in IQ up to 9.6 kHz from the centre. Of several signals it reads one. It ignores noise and carriers that are not keyed.

  Each line of text is posted on out, some seconds after it ends, as a dictionary with text, offset (s), wpm and tone (Hz). An unknown sign is *.

file_format: 1
