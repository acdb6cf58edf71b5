{{- /* None for the roles with one pod, where a budget would either do nothing or block every drain. */ -}}
{{- range list "worker" "jobmanager" }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "headroom.name" $ }}-{{ . }}
  labels: {{- include "headroom.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "headroom.componentLabels" (list $ .) | nindent 6 }}
{{- end }}
