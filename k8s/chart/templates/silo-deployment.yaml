{{- $deployment := .Values.silo.deployment }}
{{- if $deployment.enabled }}
{{ include "pawl.siloService" (list . "silo") }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
spec:
  # The autoscaler sets the replicas. A new silo is up, and known to the edges, before an old one hands over.
  minReadySeconds: 10
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/component: silo}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: silo}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      nodeSelector: {kubernetes.io/os: linux}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: DoNotSchedule
          nodeTaintsPolicy: Honor
          matchLabelKeys: [pod-template-hash]
          labelSelector:
            matchLabels: {app.kubernetes.io/component: silo}
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          matchLabelKeys: [pod-template-hash]
          labelSelector:
            matchLabels: {app.kubernetes.io/component: silo}
      {{- include "pawl.siloPod" (list . "silo") | nindent 6 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
spec:
  {{- if .Values.silo.perNode }}
  # These silos run no router. A limit would block the drain of a single Redis's node, since no new silo starts without Redis.
  maxUnavailable: 100%
  {{- else }}
  maxUnavailable: 1
  {{- end }}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/component: silo}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: pawl-silo}
  minReplicas: {{ $deployment.minReplicas }}
  maxReplicas: {{ $deployment.maxReplicas }}
  metrics:
    {{- if $deployment.interfacesPerSilo }}
    - type: Pods
      pods:
        metric: {name: pawl_silo_interfaces}
        target: {type: AverageValue, averageValue: "{{ $deployment.interfacesPerSilo }}"}
    {{- end }}
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
  behavior:
    # Each change moves interfaces, and a starting silo is busy for a while without needing help.
    scaleUp:
      stabilizationWindowSeconds: 120
      policies: [{type: Pods, value: 2, periodSeconds: 60}]
    scaleDown:
      stabilizationWindowSeconds: 600
      policies: [{type: Pods, value: 1, periodSeconds: 120}]
{{- end }}
