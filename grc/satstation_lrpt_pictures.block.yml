id: satstation_lrpt_pictures
label: LRPT Pictures
category: '[Satellite Station]/Pictures'
flags: [python]

parameters:
- id: output_stem
  label: Output Stem
  dtype: file_save
  default: lrpt
- id: start_time
  label: Start Time (UNIX s)
  dtype: real
  default: '0'
  hide: part
- id: elements
  label: Elements File
  dtype: file_open
  default: ''
- id: sat
  label: Satellite
  dtype: string
  default: ''

inputs:
- domain: message
  id: in

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ start_time >= 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.lrpt_pictures(output_stem=${output_stem}, start_time=${start_time}, elements=${elements}, sat=${sat})

documentation: |-
  Turns the LRPT Deframer's VCDUs into pictures: each channel, a colour composite and maps. What was lost stays black, in its place.

  They are saved as STEM-PRODUCT.png when the stream ends or another pass begins, which is then STEM-2. Each picture's path is posted on out.

  Maps need an Elements File (TLE or OMM). Satellite is a name or NORAD number, needed when the file holds several. With no file, the elements come from `satstation update`. The time is in the packets; only Meteor-M N2 sends no date, and needs the Start Time.

file_format: 1
