{{/* What all pod specs share. Takes (list $ values), where values may place the pod elsewhere. */}}
{{- define "headroom.pod" -}}
{{- $all := (first .).Values -}}
{{- $own := last . -}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 9999
  runAsGroup: 9999
  fsGroup: 9999
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}
{{- with $all.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- with $own.nodeSelector | default $all.nodeSelector }}
nodeSelector: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with $own.tolerations | default $all.tolerations }}
tolerations: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{/* Keeps a component's pods on different nodes where it can. Takes (list $ component). */}}
{{- define "headroom.spread" -}}
topologySpreadConstraints:
  - topologyKey: kubernetes.io/hostname
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels: {{- include "headroom.componentLabels" . | nindent 8 }}
{{- end }}

{{- define "headroom.containerSecurity" -}}
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Native libraries are unpacked in /tmp. The fleet is a whole folder, since a subPath never sees a change. */}}
{{- define "headroom.mounts" -}}
- {name: tmp, mountPath: /tmp}
- {name: config, mountPath: /etc/headroom/config, readOnly: true}
- {name: fleet, mountPath: /etc/headroom/fleet, readOnly: true}
{{- end }}

{{- define "headroom.volumes" -}}
{{- $name := include "headroom.name" . -}}
- name: tmp
  emptyDir: {}
- name: config
  configMap: {name: {{ $name }}-config}
- name: fleet
  {{- with .Values.fleet.existingClaim }}
  persistentVolumeClaim: {claimName: {{ quote . }}, readOnly: true}
  {{- else }}
  configMap: {name: {{ .Values.fleet.existingConfigMap | default (printf "%s-fleet" $name) | quote }}}
  {{- end }}
{{- end }}

{{/* Empty if Kafka needs no secret. */}}
{{- define "headroom.kafkaVolume" -}}
{{- $kafka := include "headroom.kafka" . | fromYaml -}}
{{- if or $kafka.tls.existingSecret $kafka.sasl.mechanism -}}
- name: kafka
  projected:
    defaultMode: 288 # 0440
    sources:
      {{- if $kafka.tls.existingSecret }}
      - secret:
          name: {{ quote $kafka.tls.existingSecret }}
          items:
            {{- with $kafka.tls.trustKey }}
            - {key: {{ quote . }}, path: trust.pem}
            {{- end }}
            {{- with $kafka.tls.certificateKey }}
            - {key: {{ quote . }}, path: certificate.pem}
            - {key: {{ quote $kafka.tls.keyKey }}, path: key.pem}
            {{- end }}
      {{- end }}
      {{- if $kafka.sasl.mechanism }}
      - secret:
          name: {{ quote $kafka.sasl.existingSecret }}
          items:
            - {key: {{ quote $kafka.sasl.passwordKey }}, path: password}
      {{- end }}
{{- end -}}
{{- end }}
