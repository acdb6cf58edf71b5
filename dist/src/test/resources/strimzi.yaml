# The least that the chart needs, but for the fleet.
kafka:
  strimzi: {enabled: true}
flink:
  storage: {existingClaim: flink-state}
desk:
  existingSecret: desk-tokens
  users:
    - {name: night shift, role: operator, tokenKey: night-shift}
