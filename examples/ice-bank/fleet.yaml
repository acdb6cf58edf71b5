# A store of ice that cools a building. Every figure is assumed.
# The kind comes from this folder's jar; see "Your own kind" in docs/plants.md.
name: Ice bank
market:
  profile: nl
  lot_mw: 0.001

assets:
  - id: ice-bank
    kind: ice-bank
    mode: auto # simulated; start a real plant in shadow
    store_kwh: 4000
    reserve_kwh: 400
    chiller_kw: 200
    cop: 3
    cooling: {base_kw: 120, kw_per_c: 8} # by air_temp_c
