name: Small pool
pools:
  - id: p
    afrr: {ramp_percent_min: 100}
templates:
  station:
    parameters: {lift_m: null}
    mode: auto
    area_ha: 70
    band: {low_m: -0.10, high_m: 0.10}
    safety_margin_m: 0.02
    inflow: {series: runoff_mm_h, catchment_ha: 2300}
    outer_level: {fixed_m: $lift_m}
    pumps:
      - count: 2
        rated: {flow_m3s: 2, head_m: $lift_m, efficiency: 0.5}
        start_min: 1
        min_run_min: 15
        start_cost_eur: 0.05
    planning: {grid_m: 0.002}
assets:
  - template: station
    table:
      columns: [id, owner, lift_m]
      rows:
        - [s01, north, 2.03]
        - [s02, north, 2.06]
        - [s03, south, 2.09]
        - [s04, north, 2.12]
        - [s05, north, 2.15]
        - [s06, south, 2.18]
        - [s07, north, 2.21]
        - [s08, north, 2.24]
        - [s09, south, 2.27]
        - [s10, north, 2.30]
        - [s11, north, 2.33]
        - [s12, south, 2.36]
