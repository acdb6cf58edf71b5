{{/* Flink allows a cluster name of 45 characters, and the longest suffix must fit. */}}
{{- define "headroom.name" -}}
{{- $name := contains "headroom" .Release.Name | ternary .Release.Name (printf "%s-headroom" .Release.Name) -}}
{{- if gt (len $name) 39 }}{{ fail (printf "the name %s is over 39 characters; use a shorter release name" $name) }}{{ end -}}
{{- $name -}}
{{- end }}

{{/* No version among them, so that a new chart alone restarts nothing. */}}
{{- define "headroom.labels" -}}
app.kubernetes.io/name: headroom
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* Takes (list $ component). */}}
{{- define "headroom.componentLabels" -}}
{{ include "headroom.labels" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "headroom.tag" -}}
{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{/* The kafka values, with those that Strimzi decides filled in. */}}
{{- define "headroom.kafka" -}}
{{- $name := include "headroom.name" . -}}
{{- if .Values.kafka.strimzi.enabled -}}
bootstrapServers: ["{{ $name }}-kafka-bootstrap:9093"]
tls: {enabled: true, existingSecret: {{ $name }}-cluster-ca-cert, trustKey: ca.crt}
sasl: {mechanism: scram-sha-512, user: {{ $name }}-client, existingSecret: {{ $name }}-client, passwordKey: password}
{{- else -}}
{{ toYaml .Values.kafka }}
{{- end -}}
{{- end }}

{{/* The configuration file, which is the same for every role and for the job. */}}
{{- define "headroom.config" -}}
{{- $kafka := include "headroom.kafka" . | fromYaml -}}
fleet: /etc/headroom/fleet/{{ .Values.fleet.file }}
data_dir: /var/lib/headroom
strategy: {{ .Values.strategy }}
intraday: {{ .Values.intraday }}
monitor: {host: 0.0.0.0, port: 9464}
kafka:
  bootstrap_servers: {{ toJson $kafka.bootstrapServers }}
  partitions: {{ toJson .Values.kafka.partitions }}
  {{- if $kafka.tls.existingSecret }}
  tls:
    {{- if $kafka.tls.trustKey }}
    trust_file: /etc/headroom/kafka/trust.pem
    {{- end }}
    {{- if $kafka.tls.certificateKey }}
    certificate_file: /etc/headroom/kafka/certificate.pem
    key_file: /etc/headroom/kafka/key.pem
    {{- end }}
  {{- else if $kafka.tls.enabled }}
  tls: true
  {{- end }}
  {{- if $kafka.sasl.mechanism }}
  sasl:
    mechanism: {{ $kafka.sasl.mechanism }}
    user: {{ quote $kafka.sasl.user }}
    password_file: /etc/headroom/kafka/password
  {{- end }}
desk:
  host: 0.0.0.0
  port: 8080
  users:
    {{- range .Values.desk.users }}
    - {name: {{ quote .name }}, role: {{ .role }}, token_file: /etc/headroom/secrets/{{ .tokenKey }}}
    {{- end }}
{{- with .Values.bridge.config }}
bridge: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with .Values.feeds.config }}
feeds: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{/* The configuration is read once, so a change must restart the pods. The fleet is watched, and is left out. */}}
{{- define "headroom.checksum" -}}
checksum/config: {{ include "headroom.config" . | sha256sum | quote }}
{{- end }}
