format: 1
name: sce-tou8-a-2012
kind: electricity
description: Southern California Edison TOU-8, option A, for buildings of more than 500 kW. Historical prices.
source: CEC-500-2014-089, section 2.1.1 and table 13, which give no holidays and no fixed charge.
periods:
  - {name: summer-on, months: [jun-sep], days: [weekdays], hours: [12:00-18:00], price_per_kwh: 0.36288}
  - {name: summer-mid, months: [jun-sep], days: [weekdays], hours: [08:00-23:00], price_per_kwh: 0.13528}
  - {name: summer-off, months: [jun-sep], price_per_kwh: 0.05407}
  - {name: winter-mid, days: [weekdays], hours: [08:00-21:00], price_per_kwh: 0.07505}
  - {name: winter-off, price_per_kwh: 0.04980}
demand_charges:
  - {name: monthly, price_per_kw: 11.88}
