{{- if .Values.silo.perNode }}
{{ include "pawl.siloService" (list . "node-silo") }}
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  {{- include "pawl.metadata" (list . "pawl-node-silo") | nindent 2 }}
spec:
  # A new silo is up on the node before the old one hands over to it.
  updateStrategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/component: node-silo}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: node-silo}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      {{- include "pawl.onEachNode" . | nindent 6 }}
      {{- include "pawl.siloPod" (list . "node-silo") | nindent 6 }}
{{- end }}
