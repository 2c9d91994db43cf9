format: 1
name: sce-gs3-a-2012
kind: electricity
description: Southern California Edison GS-3, option A, for buildings of 200 to 500 kW. Historical prices.
source: CEC-500-2014-089, section 2.1.1 and table 13, which give no holidays and no fixed charge.
periods:
  - {name: summer-on, months: [jun-sep], days: [weekdays], hours: [12:00-18:00], price_per_kwh: 0.28163}
  - {name: summer-mid, months: [jun-sep], days: [weekdays], hours: [08:00-23:00], price_per_kwh: 0.12820}
  - {name: summer-off, months: [jun-sep], price_per_kwh: 0.06507}
  - {name: winter-mid, days: [weekdays], hours: [08:00-21:00], price_per_kwh: 0.06992}
  - {name: winter-off, price_per_kwh: 0.05273}
demand_charges:
  - {name: monthly, price_per_kw: 13.30}
