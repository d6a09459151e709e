apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pawl-redis
  labels: {app.kubernetes.io/name: pawl}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
