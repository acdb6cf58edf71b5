# An outside Kafka, with every option on.
image: {pullSecrets: [pull]}
fleet:
  tables: {notes.csv: "id\nnorth\n"}
kafka:
  bootstrapServers: ["kafka-1.example:9093", "kafka-2.example:9093"]
  tls: {existingSecret: kafka-tls, certificateKey: tls.crt, keyKey: tls.key}
  sasl: {mechanism: scram-sha-256, user: headroom, existingSecret: kafka-login}
  partitions: {assets: 8}
flink:
  storage: {url: "s3://state/headroom/", existingSecret: bucket}
  initialSavepoint: s3://state/old/savepoint-1
  configuration: {heartbeat.timeout: 20000000, execution.checkpointing.incremental: false}
desk:
  existingSecret: desk-tokens
  users:
    - {name: night shift, role: operator, tokenKey: night-shift}
    - {name: "trading: desk", role: viewer, tokenKey: trading}
feeds:
  existingSecret: feed-keys
  config:
    entsoe: {token_file: /etc/headroom/secrets/entsoe}
    energyzero: {}
bridge:
  existingSecret: plant-logins
  storage: {className: fast}
  nodeSelector: {network: plants}
  config:
    plants:
      - asset: north
        modbus: {host: 192.0.2.10}
        tags:
          level_m: {address: 0, type: int16, scale: 0.001, invalid: -32768}
          owner: 102
          heartbeat: 103
          pumps:
            - {id: 1, mode: 9, command: 104}
            - {id: 2, mode: 11, command: 105}
nodeSelector: {network: office}
tolerations:
  - {key: dedicated, operator: Exists}
networkPolicy:
  deskFrom:
    - ipBlock: {cidr: 192.0.2.0/24}
monitoring: {podMonitor: true, rules: true, labels: {release: prometheus}}
