format: 1
name: wattnode
kind: grid_meter
description: Continental Control Systems WattNode Modbus. The sign is assumed. Not tested on hardware.
source: An Aggsoft tutorial for the addresses, which it numbers one higher; the maker's support pages for the word order.
points:
  power_kw: {address: 1008, type: float32, word_order: low_first, scale: 0.001}
  import_kwh: {address: 1006, type: float32, word_order: low_first} # the total that cannot be reset
