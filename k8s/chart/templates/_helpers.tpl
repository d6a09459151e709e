{{/* Objects have fixed names, the same as in the overlays: a node has one edge, so a cluster has one Pawl. */}}
{{- define "pawl.metadata" -}}
name: {{ index . 1 }}
namespace: {{ (index . 0).Release.Namespace }}
labels: {app.kubernetes.io/name: pawl}
{{- end }}

{{- define "pawl.image" -}}
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
{{- end }}

{{- define "pawl.pod" -}}
priorityClassName: pawl
enableServiceLinks: false
{{- with .Values.image.pullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "pawl.onEachNode" -}}
nodeSelector: {{ merge (dict "kubernetes.io/os" "linux") .Values.nodeSelector | toJson }}
tolerations: {{ toJson .Values.tolerations }}
{{- end }}

{{/* A restart costs more than a slow answer, so a container is restarted only after a minute of silence. */}}
{{- define "pawl.probes" -}}
startupProbe:
  httpGet: {path: /healthz, port: {{ .port }}}
  initialDelaySeconds: {{ .delay }}
  periodSeconds: 2
  timeoutSeconds: 10
  failureThreshold: 150
livenessProbe:
  httpGet: {path: /healthz, port: {{ .port }}}
  periodSeconds: 10
  timeoutSeconds: 10
  failureThreshold: 6
readinessProbe:
  httpGet: {path: /readyz, port: {{ .port }}}
  periodSeconds: 2
  timeoutSeconds: 10
  failureThreshold: 5
{{- end }}

{{- define "pawl.keysSecret" -}}
{{ .Values.secrets.existingKeys | default "pawl-keys" }}
{{- end }}

{{/* The component whose silos follow Kubernetes, serve the page, and are the first that an edge dials. */}}
{{- define "pawl.leadingSilos" -}}
{{ .Values.silo.deployment.enabled | ternary "silo" "node-silo" }}
{{- end }}

{{/* Empty unless the chart runs Redis under Sentinel. */}}
{{- define "pawl.sentinels" -}}
{{- if and (not .Values.redis.external.addresses) (gt (int .Values.redis.replicas) 1) -}}
pawl-redis-0.pawl-redis pawl-redis-1.pawl-redis pawl-redis-2.pawl-redis
{{- end }}
{{- end }}
