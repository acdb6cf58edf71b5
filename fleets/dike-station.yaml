# One variable-speed pump that lifts over a dike into the tidal Elbe.
# After Hempel and Heger, SNE 34(1), 2024, who give the band and the speeds but no curves or sizes.
name: Dike station
market: de

assets:
  - id: dike-station
    mode: auto # for the simulation; start a real plant in shadow mode
    area_ha: 60 # assumed: 3% of the catchment
    band: {low_m: 0.6, high_m: 0.8, target_m: 0.7}
    inflow: {series: runoff_mm_h, catchment_ha: 2000} # assumed
    outer_level: elbe_level_m
    crest_m: 1.5 # assumed; without it the head would be negative for most of the tide
    pumps:
      - id: 1
        max_head_m: 2.5 # assumed
        # assumed: H = 3.6 n^2 - 0.9 n Q and P = 68 n^3 - 9 n^2 Q at speed n, by the affinity laws
        speed_ranges:
          - {name: 65%, head_m: {slope: -0.585, intercept: 1.521}, power_kw: {slope: -3.803, intercept: 18.67}}
          - {name: 71%, head_m: {slope: -0.639, intercept: 1.815}, power_kw: {slope: -4.537, intercept: 24.34}}
          - {name: 77%, head_m: {slope: -0.693, intercept: 2.134}, power_kw: {slope: -5.336, intercept: 31.04}}
          - {name: 83%, head_m: {slope: -0.747, intercept: 2.480}, power_kw: {slope: -6.200, intercept: 38.88}}
          - {name: 88%, head_m: {slope: -0.792, intercept: 2.788}, power_kw: {slope: -6.970, intercept: 46.34}}
          - {name: 94%, head_m: {slope: -0.846, intercept: 3.181}, power_kw: {slope: -7.952, intercept: 56.48}}
          - {name: 100%, head_m: {slope: -0.900, intercept: 3.600}, power_kw: {slope: -9.000, intercept: 68.00}}
