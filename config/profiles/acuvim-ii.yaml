format: 1
name: acuvim-ii
kind: grid_meter
description: >-
  Accuenergy Acuvim II. The sign is assumed, and so is power in W. One source has kW for V3 firmware, and energy in Wh in
  secondary mode: compare both with the display. Not tested on hardware.
source: An Aggsoft tutorial for the power's address; the Acuvim II manual and nobrega8/mbmap-library for the energy.
points:
  power_kw: {address: 16418, type: float32, word_order: high_first, scale: 0.001}
  import_kwh: {address: 16456, type: uint32, word_order: high_first, scale: 0.1}
