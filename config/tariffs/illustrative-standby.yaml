format: 1
name: illustrative-standby
kind: electricity
description: ILLUSTRATIVE. No utility offers these prices; use it to study demand shifting, never to predict a bill.
source: >-
  The form is the standby tariff of CEC-500-2014-089, section 2.4.1, whose figures the report does not give.
  Energy is as in sce-tou8-b-2012. Each demand price is assumed: the sum of that tariff's charges in the period.
periods:
  - {name: summer-on, months: [jun-sep], days: [weekdays], hours: [12:00-18:00], price_per_kwh: 0.10323}
  - {name: summer-mid, months: [jun-sep], days: [weekdays], hours: [08:00-23:00], price_per_kwh: 0.08078}
  - {name: summer-off, months: [jun-sep], price_per_kwh: 0.05407}
  - {name: winter-mid, days: [weekdays], hours: [08:00-21:00], price_per_kwh: 0.07505}
  - {name: winter-off, price_per_kwh: 0.04980}
demand_charges:
  - name: standby
    price_per_kw_by_period:
      summer-on: 31.37
      summer-mid: 17.34
      summer-off: 11.88
      winter-mid: 11.88
      winter-off: 11.88
