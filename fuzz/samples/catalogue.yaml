- name: Étoile 1
  norad: 99901
  alternative_names: [EO-999]
  state: active
  transmitters:
    télémétrie: {mode: "gmsk:9600:ngham", frequency: 437.5M}
    beacon:
      mode: cw
      frequency: 145912500
  uplinks:
    commands: {mode: "afsk:1200:ax25", frequency: 145.835M}
  transponder:
    uplink: [435.13M, 435.15M]
    downlink: [145.95M, 145.97M]
    inverting: true
