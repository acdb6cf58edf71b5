# The IJsselmeer, the Markermeer and the North Sea Canal, planned together. Levels are in m NAP.
# After the thesis that preceded Van der Heijden et al., which describes this network but does not simulate it.
# Wind set-up is c x speed^a / depth^b, with [a, b, c] by direction from its appendix D.
name: Three lakes
market: nl

pools:
  - id: main
    afrr: {ramp_percent_min: 100, covers_failure: false} # as in ijmuiden.yaml

sluices: # assumed: a discharge coefficient of 1
  - id: houtrib # with the Krabbersgat sluices
    from: markermeer
    to: ijsselmeer
    both_ways: true
    count: 8
    width_m: 18
    sill_m: -4.5
    opens_at_fall_m: 0.02
    max_flow_m3s: 1333
    from_wind:
      depth_m: 4.5
      fitted: {
        0: [2.87, 0.6, 0.00003], 30: [2.26, 0.6, -0.00039], 60: [2.37, 0.6, -0.00050], 90: [2.6, 0.6, -0.00026],
        120: [2.54, 0.6, -0.00027], 150: [2.49, 0.6, -0.00022], 180: [2.11, 0.6, -0.00028], 210: [1.97, 0.6, 0.00140],
        240: [2.08, 0.6, 0.00144], 270: [2.19, 0.6, 0.00102], 300: [2.23, 0.6, 0.00078], 330: [2.39, 0.6, 0.00033]}
    to_wind: # for 120 degrees the appendix prints a tenth of this value, which contradicts the opposite direction
      depth_m: 4.5
      fitted: {
        0: [2.24, 1, 0.00358], 30: [2.24, 1, 0.00274], 60: [2.24, 1, 0.00116], 90: [2.24, 1, -0.00072],
        120: [2.24, 1, -0.00241], 150: [2.24, 1, -0.00346], 180: [2.24, 1, -0.00358], 210: [2.24, 1, -0.00274],
        240: [2.24, 1, -0.00116], 270: [2.24, 1, 0.00072], 300: [2.24, 1, 0.00241], 330: [2.24, 1, 0.00346]}
  - id: oranjesluizen
    from: markermeer
    to: canal
    width_m: 9.8
    sill_m: -4.5
    opens_at_fall_m: 0.02
    max_flow_m3s: 200
    from_wind:
      depth_m: 4.5
      fitted: {
        0: [2.27, 0.6, 0.00090], 30: [2.15, 0.6, 0.00185], 60: [2.14, 0.6, 0.00185], 90: [2.25, 0.6, 0.00104],
        120: [2.38, 0.6, 0.00027], 150: [1.71, 0.6, -0.00243], 180: [1.8, 0.6, -0.00418], 210: [1.89, 0.6, -0.00593],
        240: [1.91, 0.6, -0.00588], 270: [2.03, 0.6, -0.00276], 300: [2.4, 0.6, -0.00028], 330: [2.42, 0.6, 0.00025]}

assets:
  - id: ijsselmeer
    name: IJsselmeer
    mode: auto # for the simulation; start a real plant in shadow mode
    area_km2: 1133
    band: {low_m: -0.30, high_m: -0.10} # the summer band; assumed for the whole year
    safety_margin_m: 0.02 # assumed
    inflow: {series: inflow_m3s, base_m3s: 250} # assumed: the IJssel, and a catchment like the canal's
    outer_level: sea_level_m # assumed: the Wadden Sea has IJmuiden's tide
    gate: {count: 25, width_m: 12, sill_m: -4.7, opens_at_fall_m: 0.10} # Den Oever
    wind:
      depth_m: 4.5
      fitted: {
        0: [1.89, 1, -0.00490], 30: [1.89, 1, 0.00033], 60: [1.89, 1, 0.00547], 90: [1.89, 1, 0.00914],
        120: [1.89, 1, 0.01037], 150: [1.89, 1, 0.00882], 180: [1.89, 1, 0.00490], 210: [1.89, 1, -0.00033],
        240: [1.89, 1, -0.00547], 270: [1.89, 1, -0.00914], 300: [1.89, 1, -0.01037], 330: [1.89, 1, -0.00882]}

  - id: markermeer
    name: Markermeer
    mode: auto
    area_km2: 700
    band: {low_m: -0.30, high_m: -0.10}
    safety_margin_m: 0.02 # assumed
    inflow: {series: runoff_mm_h, catchment_km2: 1400} # assumed

  - id: canal # as in ijmuiden.yaml, where its assumed values are marked
    name: North Sea Canal
    mode: auto
    area_km2: 39
    band: {low_m: -0.50, high_m: -0.30, target_m: -0.40} # m NAP
    safety_margin_m: 0.02
    inflow: inflow_m3s
    outer_level: sea_level_m
    max_pumped_m3s: 260
    pumps:
      - ids: [1, 3]
        max_head_m: 2.35
        <<: &run-rules
          start_min: 15
          min_run_min: 60
          min_rest_min: 15
          start_cost_eur: 2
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
      discharge_coefficient: 1
      max_flow_m3s: 500
      opens_at_fall_m: 0.16
      closes_at_fall_m: 0.12
    wind:
      coefficient: 3.4e-6
      depth_m: 15
      fetch_m: {100: 2500, 110: 17500, 120: 7200, 280: -2500, 290: -17500, 300: -7200}
    planning: {grid_m: 0.002}
