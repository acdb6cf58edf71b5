# IJmuiden reduced to its pump curves and its gate, for checking planners against known costs.
# It leaves out wind, run rules, the safety margin and the gate's hysteresis; ijmuiden.yaml has those.
name: IJmuiden reference case
market: nl

assets:
  - id: ijmuiden
    name: IJmuiden pumping station
    mode: auto # for the simulation; start a real plant in shadow mode
    area_km2: 39
    band: {low_m: -0.50, high_m: -0.30, target_m: -0.40} # m NAP
    inflow: inflow_m3s
    outer_level: sea_level_m
    max_pumped_m3s: 260
    pumps: # polynomials in the head; it is assumed that no pump runs at a negative head
      - ids: [1, 3]
        max_head_m: 2.35
        modes:
          - {name: high, flow_m3s: [44.93, -5.4174], power_kw: [536.85, 208.08]}
      - ids: [2, 4]
        max_head_m: 2.35
        modes:
          - {name: high, flow_m3s: [44.93, -5.4174], power_kw: [536.85, 208.08]}
          - {name: low, flow_m3s: [33.149, -6.4977], power_kw: [217.26, 192.36]}
      - ids: [5, 6]
        max_head_m: 2.75
        modes:
          - {name: a, flow_m3s: [48.164, -7.1021], power_kw: [417.32, 282.97]}
          - {name: b, flow_m3s: [47.706, -7.774, 1.8544], power_kw: [373.18, 379.09]}
          - {name: c, flow_m3s: [50.054, 1.9726, -1.9882], power_kw: [476.3, 443.91]}
    gate:
      count: 7
      width_m: 5.9
      height_m: 4.8
      discharge_coefficient: 1 # assumed
      max_flow_m3s: 500
      opens_at_fall_m: 0.16
      closes_at_fall_m: 0.16
    planning: {grid_m: 0.0005}
