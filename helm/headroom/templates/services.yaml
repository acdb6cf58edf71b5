apiVersion: v1
kind: Service
metadata:
  name: {{ include "headroom.name" . }}-desk
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  selector: {{- include "headroom.componentLabels" (list . "desk") | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
# Gives the StatefulSets' pods their host names.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "headroom.name" . }}-pods
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "headroom.labels" . | nindent 4 }}
