id: satstation_beamformer
label: Beamformer
category: '[Satellite Station]/Sensing'
flags: [python]

parameters:
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: antenna_count
  label: Antennas
  dtype: int
  default: '4'
- id: training
  label: Training Sequence
  dtype: raw
  default: "''"
- id: beams
  label: Beams
  dtype: raw
  default: '[]'
- id: nulls
  label: Nulls
  dtype: raw
  default: '[]'
  hide: ${ 'none' if beams else 'all' }
- id: mutual_nulls
  label: Null Other Beams
  dtype: enum
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: ${ 'part' if beams else 'all' }
- id: frequency_hz
  label: Frequency (Hz)
  dtype: real
  default: 437.8e6
  hide: ${ 'none' if beams else 'all' }
- id: positions_m
  label: Positions (m)
  dtype: raw
  default: '[]'
  hide: ${ 'part' if beams else 'all' }
- id: elements
  label: Elements File
  dtype: file_open
  default: ''
  hide: ${ 'part' if beams else 'all' }
- id: site
  label: Site (LAT,LON,METRES)
  dtype: string
  default: 43.08,-77.67,170
  hide: ${ 'part' if beams else 'all' }
- id: start_time
  label: Start Time (UNIX s)
  dtype: real
  default: '0'
  hide: ${ 'part' if beams else 'all' }

inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ antenna_count }

outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ max(len(beams), 1) }

asserts:
- ${ antenna_count >= 2 }
- ${ sample_rate >= 100 }
- ${ frequency_hz > 0 }
- ${ len(positions_m) in (0, antenna_count) }

templates:
  imports: from gnuradio import satstation
  make: satstation.beamformer(sample_rate=${sample_rate}, antenna_count=${antenna_count}, beams=${beams}, nulls=${nulls}, frequency_hz=${frequency_hz}, positions_m=${positions_m}, training=${training}, elements=${elements}, site=${site}, start_time=${start_time}, mutual_nulls=${mutual_nulls})

documentation: |-
  Combines several antennas, whose receivers share one clock, into a stream for each beam. With no Beams it combines them blind for the strongest signal, and needs no calibration.

  Beams and Nulls are lists of satellites and of (azimuth, elevation) in degrees, such as ['ISS', (180, 30)]. Satellites are looked up in Elements File, or with none, among those that `satstation update` fetched. It steers every 10 ms with no jump in phase, and warns when grating lobes make two directions inseparable. Start Time is that of the first sample; with 0, an rx_time tag or the computer's clock gives it.

  Positions is a list of (east, north) or (east, north, up). When it is empty the antennas stand in a ring, clockwise from the north-west and 2.5 wavelengths apart.

  Training Sequence is a file's name in quotes, or a list of samples. It must enter every receiver alike, as through a splitter, in the first seconds, and calibrates each one's delay, phase and gain. Without it, steering takes the channels to be equal.

file_format: 1
