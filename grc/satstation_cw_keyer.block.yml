id: satstation_cw_keyer
label: CW Keyer
category: '[Satellite Station]/Transmit'
flags: [python]

parameters:
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
- id: wpm
  label: Speed (WPM)
  dtype: real
  default: '20'
- id: amplitude
  label: Amplitude
  dtype: real
  default: '0.6'
- id: length_tag
  label: Length Tag
  dtype: string
  default: packet_len
  hide: part

inputs:
- domain: message
  id: in

outputs:
- domain: stream
  dtype: complex

asserts:
- ${ sample_rate >= 1000 }
- ${ 1 <= wpm <= 100 }

templates:
  imports: from gnuradio import satstation
  make: satstation.cw_keyer(sample_rate=${sample_rate}, wpm=${wpm}, amplitude=${amplitude}, length_tag=${length_tag})
  callbacks:
  - set_wpm(${wpm})
  - set_amplitude(${amplitude})

documentation: |-
  Sends each string, or PDU of text, as Morse code on a carrier at the centre. Write prosigns like <SK>.

  Marks rise and fall over 5 ms. Each burst carries tx_sob, tx_eob and the length tag, which SDR sinks need. Nothing comes out between bursts.

file_format: 1
