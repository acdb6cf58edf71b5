# Lake Toke and the Dalsfos dam. Levels are relative to the flood gate's sill, 55.75 m above sea level.
# After Evensen, "Deterministic Flood Control using MPC on the Kragerø Waterways", 2014.
name: Lake Toke
market: nl # assumed: the reservoir does not trade, so the profile only supplies the time zone

assets:
  - id: lake-toke
    name: Lake Toke
    kind: reservoir
    mode: advisory
    band: # assumed, except for the highest level of 4.6 m and the flood test's 3 m
      - {from: 03-15, low_m: 0.5, high_m: 3.0, target_m: 2.5}
      - {from: 07-15, low_m: 2.0, high_m: 4.0, target_m: 2.5}
      - {from: 11-01, low_m: 0.5, high_m: 4.6, target_m: 2.5}
    safety_margin_m: 0.05 # assumed
    filling_curve: {area_m2: 28e6, exponent: 0.1, least_area_m2: 1000}
    dam_compartment: {area_share: 0.05, inflow_share: 0.02, exchange_m3s: 800}
    inflow: inflow_m3s
    flood_gate: {width_m: 11.2, max_opening_m: 5.6, discharge_coefficient: 1}
    turbines:
      scale_m3s: 132.0238
      loss: 0.0211
      tail_level_m: -18.5609
      base_m3s: 2.8241
      max_flow_m3s: 36
      series: production_mw
      usual_mw: 3.5 # assumed; used wherever the production series has no value
    outflow:
      least_m3s: 4
      most_rise_m3s_h: 25
      inflow_margin: 0.1 # assumed
