# Policies do not apply to the edges, which are on the host's network.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pawl-only-dns
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pawl-silo
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: silo}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: silo}
      ports: [{port: 11111}]
    # Edges come from the nodes' addresses, which no selector can name. Narrow this with an ipBlock in your overlay.
    - ports: [{port: 7474}]
    # Reading needs no token, and shows the whole network.
    - from:
        - namespaceSelector:
            matchLabels: {pawl/monitoring: "true"}
      ports: [{port: 8080}]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: silo}
      ports: [{port: 11111}]
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}, {port: 26379}]
    # The API server, which is no pod either.
    - ports: [{port: 443}, {port: 6443}]
    # An OTLP collector.
    - to:
        - namespaceSelector:
            matchLabels: {pawl/monitoring: "true"}
      ports: [{port: 4317}, {port: 4318}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pawl-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: redis}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/component, operator: In, values: [silo, redis]}
      ports: [{port: 6379}, {port: 26379}]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}, {port: 26379}]
