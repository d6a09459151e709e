{{- if .Values.networkPolicy.enabled }}
{{- $silos := "matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [silo, node-silo]}]" }}
# Policies do not apply to the edges, which are on the host's network.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "pawl.metadata" (list . "pawl-only-dns") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: pawl}
  policyTypes: [Ingress, Egress]
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
spec:
  podSelector:
    {{ $silos }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            {{ $silos }}
      ports: [{port: 11111}]
    # Edges come from the nodes' addresses, which no selector can name.
    - ports: [{port: 7474}]
    # Reading needs no token, and shows the whole network.
    - from:
        - namespaceSelector:
            matchLabels: {pawl/monitoring: "true"}
      ports: [{port: 8080}]
  egress:
    - to:
        - podSelector:
            {{ $silos }}
      ports: [{port: 11111}]
    {{- with .Values.redis.external.addresses }}
    # Under Sentinel the master's port is not known, so the usual one is open too.
    - ports:
        - {port: 6379}
        {{- range . }}
        - {port: {{ splitList ":" . | last }}}
        {{- end }}
    {{- else }}
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}, {port: 26379}]
    {{- end }}
    # The API server, which is no pod either.
    - ports:
        {{- range .Values.networkPolicy.apiServerPorts }}
        - {port: {{ . }}}
        {{- end }}
    # An OTLP collector.
    - to:
        - namespaceSelector:
            matchLabels: {pawl/monitoring: "true"}
      ports: [{port: 4317}, {port: 4318}]
{{- if not .Values.redis.external.addresses }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "pawl.metadata" (list . "pawl-redis") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: redis}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/component, operator: In, values: [silo, node-silo, redis]}
      ports: [{port: 6379}, {port: 26379}]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}, {port: 26379}]
{{- end }}
{{- end }}
