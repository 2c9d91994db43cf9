format: 1
name: outdoor-temperature
kind: thermometer
description: Any sensor or controller that shows the outdoor temperature in a register. The site file says where.
source: No particular device.
points:
  temperature_c:
    ask: >-
      Take address, type and scale from the device's register list.
      For °F, multiply the scale by 0.5556 and give offset -17.78.
