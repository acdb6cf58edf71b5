# docs/deploying.md has an example. The chart makes no Secret: each existingSecret names one in the release's namespace.

# Build both images from the Dockerfile, and push them to a registry of your own.
image:
  repository: headroom
  flinkRepository: headroom-flink
  tag: "" # by default the chart's appVersion
  pullPolicy: IfNotPresent
  pullSecrets: []

# Give one of yaml, existingConfigMap and existingClaim. A changed fleet is picked up without a restart.
fleet:
  yaml: "" # --set-file fleet.yaml=my-fleet.yaml
  tables: {} # the text of each CSV table beside it, by file name
  existingConfigMap: ""
  existingClaim: "" # for a fleet over 1 MiB; every pod mounts it
  file: fleet.yaml # its name in that ConfigMap or volume

strategy: all-markets
intraday: false

log:
  level: warn
  format: json

# Give bootstrapServers or enable strimzi.
kafka:
  bootstrapServers: []
  tls:
    enabled: true
    existingSecret: "" # without one, the JDK's authorities are trusted
    trustKey: ca.crt
    certificateKey: "" # with keyKey, for a client certificate
    keyKey: ""
  sasl:
    mechanism: "" # plain, scram-sha-256 or scram-sha-512
    user: ""
    existingSecret: ""
    passwordKey: password
  partitions: # fixed once the topics exist
    assets: 4
    pools: 2
  strimzi:
    enabled: false
    replicas: 3
    storage: {size: 100Gi, className: ""}
    resources:
      requests: {cpu: 500m, memory: 2Gi}
      limits: {memory: 2Gi}

flink:
  # Where checkpoints, savepoints and recovery data go. Give url or existingClaim.
  storage:
    url: "" # s3://bucket/headroom
    existingSecret: "" # its keys become variables, such as AWS_ACCESS_KEY_ID
    existingClaim: "" # ReadWriteMany
  parallelism: 2
  slots: 2 # for each TaskManager
  jobManager: {replicas: 2, cpu: 0.5, memory: 1536m}
  taskManager: {spares: 1, cpu: 1, memory: 2048m}
  initialSavepoint: "" # read on the first install only
  configuration: {} # Flink options, which replace the chart's

# Keep each heap well under its limit: the solvers and RocksDB take memory outside it.
worker:
  replicas: 2
  javaOptions: -Xmx2g
  resources:
    requests: {cpu: "1", memory: 3Gi}
    limits: {memory: 3Gi}

clock:
  javaOptions: -Xmx256m
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}

# The bridge and the feeds only run if they have a config: their section of docs/running.md.
# It finds the keys of existingSecret as files in /etc/headroom/secrets.
bridge:
  config: {}
  existingSecret: ""
  storage: {size: 2Gi, className: ""}
  javaOptions: -Xmx512m
  resources:
    requests: {cpu: 250m, memory: 1Gi}
    limits: {memory: 1Gi}

feeds:
  config: {}
  existingSecret: ""
  storage: {size: 2Gi, className: ""}
  javaOptions: -Xmx512m
  resources:
    requests: {cpu: 100m, memory: 1Gi}
    limits: {memory: 1Gi}

desk:
  users: [] # {name: night shift, role: operator, tokenKey: night-shift}
  existingSecret: "" # holds each user's token under their tokenKey
  javaOptions: -Xmx1g
  resources:
    requests: {cpu: 250m, memory: 1792Mi}
    limits: {memory: 1792Mi}

# For every pod but Kafka's. The five roles above also take a nodeSelector and tolerations of their own.
nodeSelector: {}
tolerations: []

# Who may connect, as NetworkPolicy peers. An empty list lets nobody in. Outgoing traffic is not limited.
networkPolicy:
  enabled: true
  deskFrom: []
  metricsFrom:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
  # Flink's REST port has no login, so narrow this to the operator's namespace.
  flinkOperatorFrom:
    - namespaceSelector: {}
      podSelector:
        matchLabels: {app.kubernetes.io/name: flink-kubernetes-operator}

# These need the Prometheus Operator.
monitoring:
  podMonitor: false
  rules: false
  labels: {} # by which your Prometheus selects them
