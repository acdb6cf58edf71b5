# An electric boiler with a tank, which gives a dairy its cleaning water.
# After Vries, "Smart Control of Water Heaters Coupled to Thermal Energy Storage", 2025.
name: Dairy boiler
market:
  profile: nl
  lot_mw: 0.001 # assumed: the dairy buys through a supplier, because one lot on the exchange is the boiler's full power

pools:
  - id: main
    trading: {curve_damping: 0.7} # the tank fills in a few hours, so each hour's bid must not react fully to its own price

assets:
  - id: dairy-boiler
    name: Dairy boiler
    kind: boiler
    mode: auto # for the simulation; start a real plant in shadow mode
    power_kw: 100
    power_steps: 10 # assumed
    tank_kg: 10000
    loss_w_k: 79.5 # heat loss to the air, whose temperature is the series air_temp_c
    temperature:
      comfort_c: 60
      soak_c: 80
      least_c: 50
      most_c: 85
      margin_c: 0.2 # assumed
    own_control: thermostat # or lqr
    draw:
      base_kw: 1
      rise_k: 50
      schedule: # local time
        - {at: "07:00", minutes: 30, litres_min: 20}
        - {at: "19:00", minutes: 30, litres_min: 20}
        - {at: "09:00", minutes: 60, litres_min: 30, days: monday}
        - {at: "08:00", minutes: 60, litres_min: 40, days: saturday, week: 1}
    tariff:
      vat_percent: 21
      counts_by: month # as in the thesis; the Dutch tax counts by year
      tax:
        - {from_mwh: 0, eur_mwh: 108.80}
        - {from_mwh: 10, eur_mwh: 90.37}
        - {from_mwh: 50, eur_mwh: 39.43}
