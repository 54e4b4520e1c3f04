id: satstation_apt_decoder
label: APT Decoder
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
  default: apt
- id: start_time
  label: Start Time (UNIX s)
  dtype: real
  default: '0'
- id: elements
  label: Elements File
  dtype: file_open
  default: ''
- id: sat
  label: Satellite
  dtype: string
  default: ''

inputs:
- domain: stream
  dtype: ${ is_iq.port }

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ (24000 if str(is_iq) == 'True' else 6000) <= sample_rate <= 4e6 }
- ${ start_time >= 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.apt_decoder(sample_rate=${sample_rate}, output_stem=${output_stem}, is_iq=${is_iq}, start_time=${start_time}, elements=${elements}, sat=${sat})

documentation: |-
  Turns the APT of the NOAA weather satellites into pictures: raw, denoised, each channel, equalised, false colour, temperature and maps.

  Give it IQ if you can, at about 60 kS/s from the Front End: it finds a carrier up to 8 kHz off centre, and hears much weaker signals than an FM receiver does. Audio may have any rate.

  The pictures are saved as STEM-PRODUCT.png when the stream ends, or three minutes after the signal is lost. A second pass is STEM-2. Each picture's path is posted on out.

  Maps need the Start Time of the first sample, and an Elements File (TLE or OMM). Satellite is a name or NORAD number, needed when the file holds several. With no file, the elements come from `satstation update`.

file_format: 1
