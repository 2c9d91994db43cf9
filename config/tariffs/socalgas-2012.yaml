format: 1
name: socalgas-2012
kind: gas
description: Southern California Gas, commercial and industrial, as of 10 June 2012. Historical prices.
source: CEC-500-2014-089, section 2.1.2.
blocks:
  - {therms: 250, price_per_therm: 0.81115}
  - {therms: 3917, price_per_therm: 0.56622}
  - {price_per_therm: 0.402}
