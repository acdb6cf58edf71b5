{{- $name := printf "%s-flink" (include "headroom.name" .) }}
{{- $flink := .Values.flink }}
{{- $options := include "headroom.flinkOptions" . | fromYaml }}
{{- range $key, $value := $flink.configuration }}{{ $_ := set $options $key $value }}{{ end -}}
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: {{ $name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  image: "{{ .Values.image.flinkRepository }}:{{ include "headroom.tag" . }}"
  imagePullPolicy: {{ .Values.image.pullPolicy }}
  flinkVersion: v2_2
  mode: native
  serviceAccount: {{ $name }}
  flinkConfiguration:
    {{- range $key, $value := $options }}
    {{- /* Plain quoting would turn a million into 1e+06. */}}
    {{ $key }}: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
    {{- end }}
  job:
    jarURI: local:///opt/flink/usrlib/headroom-job.jar
    entryClass: io.headroom.job.FlinkJob
    args: [/etc/headroom/config/headroom.yaml]
    parallelism: {{ $flink.parallelism }}
    upgradeMode: savepoint
    {{- with $flink.initialSavepoint }}
    initialSavepointPath: {{ quote . }}
    {{- end }}
  jobManager:
    replicas: {{ $flink.jobManager.replicas }}
    resource: {{ pick $flink.jobManager "cpu" "memory" | toJson }}
    podTemplate: {{- include "headroom.flinkPod" (list . "jobmanager" 8081) | nindent 6 }}
  taskManager:
    resource: {{ pick $flink.taskManager "cpu" "memory" | toJson }}
    podTemplate: {{- include "headroom.flinkPod" (list . "taskmanager" 6122) | nindent 6 }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
---
# The JobManager starts the TaskManagers as children of its Deployment, and elects its leader in ConfigMaps.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ $name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [""]
    resources: [services]
    verbs: [get]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    resourceNames: [{{ $name }}]
    verbs: [get, update, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ $name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}}
subjects:
  - {kind: ServiceAccount, name: {{ $name }}, namespace: {{ quote .Release.Namespace }}}
