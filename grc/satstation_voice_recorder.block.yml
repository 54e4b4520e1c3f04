id: satstation_voice_recorder
label: Voice Recorder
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
- id: modulation
  label: Modulation
  dtype: enum
  default: fm
  options: [fm, usb, lsb]
  option_labels: [Narrow FM, USB, LSB]
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: output_stem
  label: Output Stem
  dtype: file_save
  default: voice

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
  make: satstation.voice_recorder(sample_rate=${sample_rate}, modulation="${modulation}", is_iq=${is_iq}, output_stem=${output_stem})

documentation: |-
  Demodulates narrow FM or a sideband to STEM-MODULATION.wav, which holds 200 to 3000 Hz at 24 kS/s. Audio is only filtered and levelled.

  For a sideband, the centre of the IQ is the dial frequency, and the gain is automatic. FM has no squelch and no de-emphasis, so the file also serves for AFSK and SSTV.

  The file's path is posted on out when the stream ends.

file_format: 1
