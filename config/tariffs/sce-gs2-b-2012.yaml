format: 1
name: sce-gs2-b-2012
kind: electricity
description: Southern California Edison GS-2, option B, for buildings of 20 to 200 kW. Historical prices.
source: CEC-500-2014-089, section 2.1.1 and table 13, which give no holidays and no fixed charge.
periods:
  - {name: summer-on, months: [jun-sep], days: [weekdays], hours: [12:00-18:00], price_per_kwh: 0.13667}
  - {name: summer-mid, months: [jun-sep], days: [weekdays], hours: [08:00-23:00], price_per_kwh: 0.08398}
  - {name: summer-off, months: [jun-sep], price_per_kwh: 0.05511}
  - {name: winter-mid, days: [weekdays], hours: [08:00-21:00], price_per_kwh: 0.08066}
  - {name: winter-off, price_per_kwh: 0.05183}
demand_charges:
  - {name: monthly, price_per_kw: 12.18}
  - {name: on-peak, periods: [summer-on], price_per_kw: 14.94}
  - {name: mid-peak, periods: [summer-mid], price_per_kw: 4.57}
