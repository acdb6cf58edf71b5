# The configuration that compose.yaml mounts. docs/running.md explains the keys.
# There is no bridge here. To steer plants, add one, and give compose.yaml a service with the bridge role and a volume.
fleet: fleet.yaml
data_dir: /var/lib/headroom

kafka: {bootstrap_servers: "kafka:9092"}
monitor: {host: 0.0.0.0, port: 9464}

feeds: # only the feeds that need no API key
  energyzero: {}
  rijkswaterstaat:
    - {location: ijmuiden.buitenhaven, series: sea_level_m}
  open_meteo: # free for non-commercial use only; otherwise add key_env
    - {latitude: 52.46, longitude: 4.61}

desk:
  host: 0.0.0.0
  users:
    - {name: operator, role: operator, token_env: HEADROOM_OPERATOR_TOKEN}
