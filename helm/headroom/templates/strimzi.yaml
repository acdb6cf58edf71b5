{{- if .Values.kafka.strimzi.enabled }}
{{- $name := include "headroom.name" . }}
{{- $strimzi := .Values.kafka.strimzi -}}
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: {{ $name }}
  annotations:
    helm.sh/resource-policy: keep # it holds the ledger and the audit trail
spec:
  kafka:
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
        {{- if .Values.networkPolicy.enabled }}
        networkPolicyPeers:
          - podSelector:
              matchLabels: {{- include "headroom.labels" . | nindent 16 }}
        {{- end }}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
      transaction.state.log.replication.factor: 3
      transaction.state.log.min.isr: 2
      message.max.bytes: 8388608
      transaction.max.timeout.ms: 3600000
  entityOperator:
    userOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: {{ $name }}
  labels:
    strimzi.io/cluster: {{ $name }}
  annotations:
    helm.sh/resource-policy: keep
spec:
  replicas: {{ $strimzi.replicas }}
  roles: [controller, broker]
  resources: {{- toYaml $strimzi.resources | nindent 4 }}
  storage:
    type: persistent-claim
    size: {{ $strimzi.storage.size }}
    {{- with $strimzi.storage.className }}
    class: {{ quote . }}
    {{- end }}
  template:
    pod:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {strimzi.io/name: {{ $name }}-kafka}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: {{ $name }}-client
  labels:
    strimzi.io/cluster: {{ $name }}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      # The public topics share no prefix.
      - resource: {type: topic, name: "*"}
        operations: [Create, Describe, DescribeConfigs, Read, Write]
      # Kafka Streams trims its own topics.
      - resource: {type: topic, name: headroom-, patternType: prefix}
        operations: [Delete]
      - resource: {type: group, name: headroom-, patternType: prefix}
        operations: [Describe, Read]
      - resource: {type: transactionalId, name: headroom-, patternType: prefix}
        operations: [Describe, Write]
{{- end }}
