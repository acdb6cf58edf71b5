# Round figures, so that tests can work out the water balance by hand: 1 m3/s moves the level 3.6 mm an hour.
assets:
  - id: basin
    mode: auto
    area_km2: 1
    band: {low_m: -0.10, high_m: 0.10} # local control starts at 0.05 and stops at -0.05
    inflow: inflow_m3s
    outer_level: sea_level_m
    pumps:
      - count: 2
        max_head_m: 3
        modes: {flow_m3s: 10, power_kw: 400}
