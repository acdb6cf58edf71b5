{{- /* Rules that span several values. The schema could hold them, but could not say what is wrong. */ -}}
{{- $fleet := .Values.fleet }}
{{- $kafka := .Values.kafka }}
{{- $storage := .Values.flink.storage }}
{{- if ne 1 (list $fleet.yaml $fleet.existingConfigMap $fleet.existingClaim | compact | len) }}
{{- fail "give one of fleet.yaml, fleet.existingConfigMap and fleet.existingClaim" }}
{{- end }}
{{- if and $fleet.tables (not $fleet.yaml) }}
{{- fail "fleet.tables only goes with fleet.yaml" }}
{{- end }}
{{- if ne 1 (list $kafka.bootstrapServers $kafka.strimzi.enabled | compact | len) }}
{{- fail "give one of kafka.bootstrapServers and kafka.strimzi.enabled" }}
{{- end }}
{{- if and $kafka.strimzi.enabled (or $kafka.tls.existingSecret $kafka.sasl.mechanism (not $kafka.tls.enabled)) }}
{{- fail "with Strimzi, the chart sets kafka.tls and kafka.sasl itself" }}
{{- end }}
{{- if and (not $kafka.tls.enabled) (or $kafka.tls.existingSecret $kafka.sasl.mechanism) }}
{{- fail "kafka.tls.existingSecret and kafka.sasl need kafka.tls.enabled" }}
{{- end }}
{{- if and (or $kafka.tls.certificateKey $kafka.tls.keyKey) (not (and $kafka.tls.certificateKey $kafka.tls.keyKey $kafka.tls.existingSecret)) }}
{{- fail "a client certificate needs kafka.tls.existingSecret, certificateKey and keyKey" }}
{{- end }}
{{- if and $kafka.tls.existingSecret (not (or $kafka.tls.trustKey $kafka.tls.certificateKey)) }}
{{- fail "kafka.tls.existingSecret needs trustKey or certificateKey" }}
{{- end }}
{{- if not (has (list $kafka.sasl.mechanism $kafka.sasl.user $kafka.sasl.existingSecret | compact | len) (list 0 3)) }}
{{- fail "kafka.sasl needs mechanism, user and existingSecret" }}
{{- end }}
{{- if ne 1 (list $storage.url $storage.existingClaim | compact | len) }}
{{- fail "give one of flink.storage.url and flink.storage.existingClaim" }}
{{- end }}
{{- if not (and .Values.desk.users .Values.desk.existingSecret) }}
{{- fail "give desk.users, and desk.existingSecret with their tokens" }}
{{- end }}
