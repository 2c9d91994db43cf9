format: 1
name: sunspec-meter
kind: grid_meter
description: >-
  Any SunSpec meter, found by its marker at 40000, 50000 or 0. Makers differ on the sign of power: check it, and give
  the device `invert: true` if import reads negative. Not tested on hardware.
source: >-
  The model definitions of sunspec/models. Models 201 to 204 are confirmed by SolarNetwork/solarnetwork-node;
  211 to 214 have that one source.
# Addresses count from the model's id register. A scale factor is read with its value, since it can change at any time.
sunspec:
  - models: [201, 202, 203, 204]
    points:
      power_kw: {address: 18, type: int16, scale: 0.001, scale_factor_at: 22, sentinels: [0x8000]}
      import_kwh: {address: 46, type: uint32, word_order: high_first, scale: 0.001, scale_factor_at: 54, sentinels: [0]}
  - models: [211, 212, 213, 214]
    points:
      power_kw: {address: 28, type: float32, word_order: high_first, scale: 0.001}
      import_kwh: {address: 68, type: float32, word_order: high_first, scale: 0.001}
