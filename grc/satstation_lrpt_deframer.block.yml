id: satstation_lrpt_deframer
label: LRPT Deframer
category: '[Satellite Station]/Pictures'
flags: [python]

inputs:
- domain: stream
  dtype: float

outputs:
- domain: message
  id: out
  optional: true

templates:
  imports: from gnuradio import satstation
  make: satstation.lrpt_deframer()

documentation: |-
  Turns LRPT soft bits into PDUs, each a corrected VCDU of 892 bytes.

  The bits may have any scale, and may come from another program: use Char To Float for a .s file. The block finds out whether they are interleaved and NRZ-M coded, and which arm is which. The interleaved 80k mode delays frames by 18 seconds.

  Each PDU has corrected, the number of bytes repaired. Behind the LRPT Demodulator it also has offset, snr_db and frequency_error.

file_format: 1
