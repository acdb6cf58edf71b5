# The configuration that compose.yaml mounts. docs/running.md explains the keys.
# It has no bridge, so add your plants, and a service with that role and a volume.
fleet: fleet.yaml
data_dir: /var/lib/headroom

kafka: {bootstrap_servers: "kafka:9092"}
monitor: {host: 0.0.0.0, port: 9464}

feeds: # those that need no key
  energyzero: {}
  rijkswaterstaat:
    - {location: ijmuiden.buitenhaven, series: sea_level_m}
  open_meteo: # free for non-commercial use only; otherwise add key_env
    - {latitude: 52.46, longitude: 4.61}

desk:
  host: 0.0.0.0
  users:
    - {name: operator, role: operator, token_env: HEADROOM_OPERATOR_TOKEN}
