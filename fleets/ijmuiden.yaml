# The North Sea Canal's outlet: six pumps, and a gate that drains by gravity at low tide.
# After Van der Heijden et al., "Multi-market Demand Response from pump-controlled open canal systems",
# with the pump curves of the thesis that preceded it.
name: IJmuiden
market: nl

pools:
  - id: main
    afrr:
      ramp_percent_min: 100 # assumed
      covers_failure: false # a single station has no other pool member to cover for it

assets:
  - id: ijmuiden
    name: IJmuiden pumping station
    mode: auto # for the simulation; start a real plant in shadow mode
    area_km2: 39
    band: {low_m: -0.50, high_m: -0.30, target_m: -0.40} # m NAP
    safety_margin_m: 0.02 # assumed
    inflow: inflow_m3s
    outer_level: sea_level_m
    max_pumped_m3s: 260
    pumps: # polynomials in the head; it is assumed that no pump runs at a negative head
      - ids: [1, 3]
        max_head_m: 2.35
        <<: &run-rules
          start_min: 15
          min_run_min: 60
          min_rest_min: 15 # assumed
          start_cost_eur: 2 # assumed
        modes:
          - {name: high, flow_m3s: [44.93, -5.4174], power_kw: [536.85, 208.08]}
      - ids: [2, 4]
        max_head_m: 2.35
        <<: *run-rules
        modes:
          - {name: high, flow_m3s: [44.93, -5.4174], power_kw: [536.85, 208.08]}
          - {name: low, flow_m3s: [33.149, -6.4977], power_kw: [217.26, 192.36]}
      - ids: [5, 6]
        max_head_m: 2.75
        <<: *run-rules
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
      closes_at_fall_m: 0.12
    wind:
      coefficient: 3.4e-6
      depth_m: 15
      fetch_m: {100: 2500, 110: 17500, 120: 7200, 280: -2500, 290: -17500, 300: -7200}
    planning: {grid_m: 0.002}
