{{- define "headroom.flinkOptions" -}}
{{- $flink := .Values.flink -}}
{{- $storage := $flink.storage.url | default "file:///var/lib/flink" | trimSuffix "/" -}}
env.java.opts.all: --add-opens=java.base/java.util=ALL-UNNAMED -Dorg.apache.avro.SERIALIZABLE_PACKAGES=io.headroom.schemas
taskmanager.numberOfTaskSlots: {{ $flink.slots }}
taskmanager.rpc.port: 6122
user.artifacts.base-dir: /tmp/artifacts

state.backend.type: rocksdb
execution.checkpointing.incremental: true
execution.checkpointing.dir: {{ $storage }}/checkpoints
execution.checkpointing.savepoint-dir: {{ $storage }}/savepoints
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
high-availability.type: kubernetes
high-availability.storageDir: {{ $storage }}/recovery

# A dead TaskManager or leader is noticed in 10 s, and a spare is already running.
heartbeat.interval: 2 s
heartbeat.timeout: 10 s
high-availability.kubernetes.leader-election.lease-duration: 10 s
high-availability.kubernetes.leader-election.renew-deadline: 8 s
high-availability.kubernetes.leader-election.retry-period: 2 s
slotmanager.redundant-taskmanager-num: {{ $flink.taskManager.spares }}

metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: 9249
web.submit.enable: false
{{- end }}

{{/* Takes (list $ component port). Each pod is spelt out, since the operator merges lists by position. */}}
{{- define "headroom.flinkPod" -}}
{{- $root := first . -}}
{{- $component := index . 1 -}}
{{- $storage := $root.Values.flink.storage -}}
{{- /* The JobManager reads the Kafka settings, and hands them on with the job. */ -}}
{{- $kafkaVolume := eq $component "jobmanager" | ternary (include "headroom.kafkaVolume" $root) "" -}}
metadata:
  labels: {{- include "headroom.componentLabels" (list $root $component) | nindent 4 }}
  annotations: {{- include "headroom.checksum" $root | nindent 4 }}
spec:
  {{- include "headroom.pod" (list $root dict) | nindent 2 }}
  {{- include "headroom.spread" (list $root $component) | nindent 2 }}
  containers:
    - name: flink-main-container
      ports:
        - {name: metrics, containerPort: 9249}
      startupProbe:
        tcpSocket: {port: {{ last . }}}
        periodSeconds: 3
        failureThreshold: 100
      livenessProbe:
        tcpSocket: {port: {{ last . }}}
        timeoutSeconds: 5
      {{- with $storage.existingSecret }}
      envFrom:
        - secretRef: {name: {{ quote . }}}
      {{- end }}
      {{- include "headroom.containerSecurity" $root | nindent 6 }}
      volumeMounts:
        {{- include "headroom.mounts" $root | nindent 8 }}
        - {name: log, mountPath: /opt/flink/log}
        {{- if $kafkaVolume }}
        - {name: kafka, mountPath: /etc/headroom/kafka, readOnly: true}
        {{- end }}
        {{- if $storage.existingClaim }}
        - {name: state, mountPath: /var/lib/flink}
        {{- end }}
  volumes:
    {{- include "headroom.volumes" $root | nindent 4 }}
    {{- $kafkaVolume | nindent 4 }}
    - name: log
      emptyDir: {}
    {{- with $storage.existingClaim }}
    - name: state
      persistentVolumeClaim: {claimName: {{ quote . }}}
    {{- end }}
{{- end }}
