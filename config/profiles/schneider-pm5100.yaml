format: 1
name: schneider-pm5100
kind: grid_meter
description: Schneider Electric PM5100 series power meter. Positive power is import. Not tested on hardware.
source: The PM5100 driver of SolarNetwork/solarnetwork-node; the sign is as in evcc-io/evcc. Schneider's lists number registers one higher.
points:
  power_kw: {address: 3059, type: float32, word_order: high_first}
  import_kwh: {address: 3203, type: int64, word_order: high_first, scale: 0.001}
