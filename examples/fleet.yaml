# One tidal station, to show a live set-up. It is not real, and every value is assumed.
name: Example
market: nl

forecasts:
  runoff: # computes runoff_mm_h from the rain that Open-Meteo supplies
    - {soil_mm: 30, evaporation_mm_h: 0.07, reservoirs_h: [3, 48]}

assets:
  - id: north
    mode: shadow # makes plans but sends no commands; change this once you trust the plans
    area_ha: 60
    band: {low_m: -1.60, high_m: -1.40}
    safety_margin_m: 0.02
    inflow: {catchment_ha: 2000}
    outer_level: sea_level_m
    pumps:
      - count: 2
        rated: {flow_m3s: 1.8, head_m: 2.4, efficiency: 0.6}
        min_run_min: 15
