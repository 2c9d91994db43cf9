format: 1
name: eastron-sdm630
kind: grid_meter
description: Eastron SDM630. Positive power is import. Not tested on hardware.
source: The SDM630 drivers of volkszaehler/mbmd and SolarNetwork/solarnetwork-node; the sign is as in evcc-io/evcc.
points:
  power_kw: {table: input, address: 52, type: float32, word_order: high_first, scale: 0.001}
  import_kwh: {table: input, address: 72, type: float32, word_order: high_first}
