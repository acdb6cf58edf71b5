# The polder pumps into the canal, and the lake drains into it through a sluice. Each has an area of 1 km2.
templates:
  basin:
    mode: auto
    area_km2: 1
    inflow: inflow_m3s
assets:
  - id: polder
    template: basin
    band: {low_m: -1.1, high_m: -0.9}
    discharges_to: canal
    pumps: {count: 2, max_head_m: 3, modes: {flow_m3s: 10, power_kw: 400}}
  - id: lake
    template: basin
    band: {low_m: 0.4, high_m: 0.6}
  - id: canal
    template: basin
    band: {low_m: -0.1, high_m: 0.1}
    outer_level: sea_level_m
    pumps: {count: 2, max_head_m: 3, modes: {flow_m3s: 10, power_kw: 400}}
sluices:
  - {id: weir, from: lake, to: canal, width_m: 20, height_m: 2, max_flow_m3s: 30}
