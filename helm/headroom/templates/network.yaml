{{- if .Values.networkPolicy.enabled }}
{{- $name := include "headroom.name" . }}
{{- $policy := .Values.networkPolicy -}}
# Closes every pod. A rule with no peers would let everyone in, so such rules are left out.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "headroom.labels" . | nindent 6 }}
  policyTypes: [Ingress]
  {{- with $policy.metricsFrom }}
  ingress:
    - from: {{ toJson . }}
      ports: [{port: 9464}, {port: 9249}] # Headroom's and Flink's
  {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}-flink
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  podSelector: &flink
    matchLabels: {{- include "headroom.labels" . | nindent 6 }}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [jobmanager, taskmanager]}
  policyTypes: [Ingress]
  ingress:
    - from: [{podSelector: *flink}]
    {{- with $policy.flinkOperatorFrom }}
    - from: {{ toJson . }}
      ports: [{port: 8081}]
    {{- end }}
{{- with $policy.deskFrom }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}-desk
  labels: {{- include "headroom.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "headroom.componentLabels" (list $ "desk") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from: {{ toJson . }}
      ports: [{port: 8080}]
{{- end }}
{{- end }}
