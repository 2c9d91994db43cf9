format: 1
name: onicon-system-10
kind: heat_meter
description: Onicon System-10 Btu meter. Word order and sign are assumed. Not tested on hardware.
source: One published register list for the System-10; its Modbus manual confirms the block of floats.
points:
  heat_kw: {address: 1004, type: float32, word_order: high_first}
