id: satstation_transmitter
label: Transmitter
category: '[Satellite Station]/Transmit'
flags: [python]

parameters:
- id: mode
  label: Mode
  dtype: string
  default: gmsk:9600:ngham
- id: sample_rate
  label: Sample Rate (S/s)
  dtype: real
  default: samp_rate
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
- ${ sample_rate > 0 }

templates:
  imports: from gnuradio import satstation
  make: satstation.transmitter(mode=${mode}, sample_rate=${sample_rate}, amplitude=${amplitude}, length_tag=${length_tag})
  callbacks:
  - set_amplitude(${amplitude})

documentation: |-
  Sends each message as one burst of IQ, in any mode: MODULATION:BAUD:FRAMING, apt, lrpt, sstv, cw, fitsat, upsat-uplink, fm, usb or lsb.

  A PDU holds a frame, a text, or the bytes of a picture or sound file, as the mode needs. A string is text, which the packet modes put in a frame; for AX.25 it may be SOURCE>DESTINATION,PATH:text.

  Each burst rises and falls over 2 ms, and carries tx_sob, tx_eob and the length tag, which SDR sinks need. Nothing comes out between bursts. Amplitude is the RMS; PSK peaks at 1.6 times that.

file_format: 1
