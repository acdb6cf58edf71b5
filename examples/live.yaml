# ./headroom doctor examples/live.yaml, then ./headroom run examples/live.yaml
# docs/running.md explains the keys. Remove any section for which you have no API key or device.
fleet: fleet.yaml

feeds:
  entsoe: {token_env: ENTSOE_TOKEN}
  tennet: {key_env: TENNET_KEY}
  energyzero: {}
  rijkswaterstaat:
    - {location: ijmuiden.buitenhaven, series: sea_level_m}
  open_meteo: # free for non-commercial use only; otherwise add key_env
    - {latitude: 52.46, longitude: 4.61}

desk:
  users:
    - {name: operator, role: operator, token_env: HEADROOM_OPERATOR_TOKEN}

bridge:
  plants:
    - asset: north
      modbus: {host: 127.0.0.1, port: 5020, unit: 1} # your station's controller
      tags:
        level_m: {address: 0, type: int16, scale: 0.001, invalid: -32768}
        outer_level_m: {address: 1, type: int16, scale: 0.001, invalid: -32768}
        power_kw: {address: 2, type: float32}
        meter_kwh: {address: 4, type: uint32, scale: 0.001}
        manual: 8
        owner: 102
        heartbeat: 103
        pumps:
          - {id: 1, mode: 9, fault: 10, command: 104}
          - {id: 2, mode: 11, fault: 12, command: 105}
