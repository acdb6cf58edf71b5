{{- /* StatefulSets: a worker keeps its name in Kafka's groups, and an update never runs two of the others at once. */ -}}
{{- $name := include "headroom.name" . }}
{{- $kafkaVolume := include "headroom.kafkaVolume" . }}
{{- $roles := list "worker" "clock" "desk" }}
{{- range list "bridge" "feeds" }}
{{- if (get $.Values .).config }}{{ $roles = append $roles . }}{{ end }}
{{- end }}
{{- range $role := $roles }}
{{- $own := get $.Values $role }}
{{- $labels := include "headroom.componentLabels" (list $ $role) }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}-{{ $role }}
  labels: {{- $labels | nindent 4 }}
spec:
  serviceName: {{ $name }}-pods
  replicas: {{ $own.replicas | default 1 }}
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- $labels | nindent 6 }}
  template:
    metadata:
      labels: {{- $labels | nindent 8 }}
      annotations: {{- include "headroom.checksum" $ | nindent 8 }}
    spec:
      {{- include "headroom.pod" (list $ $own) | nindent 6 }}
      {{- if $own.replicas }}
      {{- include "headroom.spread" (list $ $role) | nindent 6 }}
      {{- end }}
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      containers:
        - name: {{ $role }}
          image: "{{ $.Values.image.repository }}:{{ include "headroom.tag" $ }}"
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args: [run, /etc/headroom/config/headroom.yaml, --role, {{ $role }}]
          env:
            - {name: HEADROOM_LOG, value: {{ $.Values.log.level }}}
            {{- if eq $.Values.log.format "json" }}
            - {name: HEADROOM_LOG_FORMAT, value: json}
            {{- end }}
            - {name: HEADROOM_JAVA_OPTS, value: {{ printf "-XX:+ExitOnOutOfMemoryError %s" $own.javaOptions | quote }}}
          ports:
            - {name: metrics, containerPort: 9464}
            {{- if eq $role "desk" }}
            - {name: http, containerPort: 8080}
            {{- end }}
          {{- /* /health fails during a rebalance, which a restart would only prolong. */}}
          startupProbe:
            tcpSocket: {port: metrics}
            periodSeconds: 3
            failureThreshold: 100
          livenessProbe:
            tcpSocket: {port: metrics}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 3
          resources: {{- toYaml $own.resources | nindent 12 }}
          {{- include "headroom.containerSecurity" $ | nindent 10 }}
          volumeMounts:
            {{- include "headroom.mounts" $ | nindent 12 }}
            - {name: data, mountPath: /var/lib/headroom}
            {{- if $kafkaVolume }}
            - {name: kafka, mountPath: /etc/headroom/kafka, readOnly: true}
            {{- end }}
            {{- if $own.existingSecret }}
            - {name: secrets, mountPath: /etc/headroom/secrets, readOnly: true}
            {{- end }}
      volumes:
        {{- include "headroom.volumes" $ | nindent 8 }}
        {{- $kafkaVolume | nindent 8 }}
        {{- with $own.existingSecret }}
        - name: secrets
          secret: {secretName: {{ quote . }}, defaultMode: 288} # 0440
        {{- end }}
        {{- /* The others restore their state from Kafka, so they are free to move to any node. */}}
        {{- if not $own.storage }}
        - name: data
          emptyDir: {}
        {{- end }}
  {{- with $own.storage }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ .size }}}
  {{- end }}
{{- end }}
