apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "headroom.name" . }}-config
  labels: {{- include "headroom.labels" . | nindent 4 }}
data:
  headroom.yaml: |
    {{- include "headroom.config" . | nindent 4 }}
{{- if .Values.fleet.yaml }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "headroom.name" . }}-fleet
  labels: {{- include "headroom.labels" . | nindent 4 }}
data: {{- merge (dict .Values.fleet.file .Values.fleet.yaml) .Values.fleet.tables | toYaml | nindent 2 }}
{{- end }}
