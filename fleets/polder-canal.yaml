# Six polders lift into a canal, which a dike station drains into the tidal Elbe. None is real, and every value
# is assumed: the polders follow the recipe of polder-pool.yaml, and the station's pumps are those of dike-station.yaml.
name: Polders and canal
market: nl

templates:
  polder:
    parameters: {catchment_ha: null, water_ha: null, pump_m3s: null, low_m: null, high_m: null, lift_m: null}
    mode: auto # for the simulation; start a real plant in shadow mode
    area_ha: $water_ha
    band: {low_m: $low_m, high_m: $high_m}
    safety_margin_m: 0.02
    inflow: {series: runoff_mm_h, catchment_ha: $catchment_ha}
    discharges_to: canal
    pumps:
      - count: 2
        rated: {flow_m3s: $pump_m3s, head_m: $lift_m, efficiency: 0.5}
        start_min: 1
        min_run_min: 15
        start_cost_eur: 0.05
    planning: {grid_m: 0.002}

assets:
  - template: polder
    table:
      columns: [id, catchment_ha, water_ha, pump_m3s, low_m, high_m, lift_m]
      rows:
        - [polder-a, 1800, 54, 1.5625, -1.40, -1.20, 2.0]
        - [polder-b, 1400, 42, 1.2153, -1.70, -1.50, 2.3]
        - [polder-c, 1000, 30, 0.8681, -1.60, -1.40, 2.2]
        - [polder-d, 800, 24, 0.6944, -2.30, -2.10, 2.9]
        - [polder-e, 600, 18, 0.5208, -1.90, -1.70, 2.5]
        - [polder-f, 400, 12, 0.3472, -2.10, -1.90, 2.7]

  - id: canal
    name: Canal and dike station
    mode: auto
    area_ha: 60
    band: {low_m: 0.6, high_m: 0.8, target_m: 0.7}
    safety_margin_m: 0.02
    inflow: {series: runoff_mm_h, catchment_ha: 300}
    outer_level: elbe_level_m
    crest_m: 1.5
    pumps:
      - count: 4
        max_head_m: 2.5
        speed_ranges:
          - {name: 71%, head_m: {slope: -0.639, intercept: 1.815}, power_kw: {slope: -4.537, intercept: 24.34}}
          - {name: 83%, head_m: {slope: -0.747, intercept: 2.480}, power_kw: {slope: -6.200, intercept: 38.88}}
          - {name: 100%, head_m: {slope: -0.900, intercept: 3.600}, power_kw: {slope: -9.000, intercept: 68.00}}
    planning: {grid_m: 0.002}
