id: satstation_recording_source
label: Recording Source
category: '[Satellite Station]/Sources'
flags: [python]

parameters:
- id: recording
  label: File
  dtype: file_open
- id: output_format
  label: Output
  dtype: enum
  default: cf32
  options: [cf32, f32, cs16, cs8, cu8]
  option_labels: [Complex IQ, Audio, 16-bit IQ, Signed 8-bit IQ, Unsigned 8-bit IQ]
  option_attributes:
    port: [complex, float, sc16, sc8, sc8]
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: sample_format
  label: File Format
  dtype: enum
  default: None
  options: [None, '"cu8"', '"cs8"', '"cs16"', '"cf32"', '"s16"', '"f32"']
  option_labels: [Automatic, Unsigned 8-bit IQ, Signed 8-bit IQ, 16-bit IQ, Float IQ, 16-bit Audio, Float Audio]
  hide: part

outputs:
- domain: stream
  dtype: ${ output_format.port }

asserts:
- ${ sample_rate >= 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.recording_source(recording=${recording}, output_format="${output_format}", sample_format=${sample_format}, sample_rate=${sample_rate})

documentation: |-
  Plays a WAV, FLAC, Ogg, MP3, SigMF or raw file once, as fast as the flowgraph takes it. The file - is standard input.

  Any IQ can come out as complex. For speed, choose the file's own 8-bit or 16-bit format and let the Front End convert it. Stereo audio is mixed to mono.

  It does not resample: it warns when the header's rate is not Sample Rate. File Format is for a file that neither header nor name describes.

file_format: 1
