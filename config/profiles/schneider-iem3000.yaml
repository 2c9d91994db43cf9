format: 1
name: schneider-iem3000
kind: grid_meter
description: Schneider Electric iEM3000 series energy meter. Positive power is import. Not tested on hardware.
source: The iEM3000 driver of volkszaehler/mbmd; the sign is as in evcc-io/evcc. Schneider's lists number registers one higher.
points:
  power_kw: {address: 3059, type: float32, word_order: high_first}
  import_kwh: {address: 3203, type: int64, word_order: high_first, scale: 0.001}
