apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-silo
  namespace: pawl
spec:
  template:
    spec:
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
      containers:
        - name: silo
          env:
            - name: REDIS_ADDRESSES
              value: pawl-redis-0.pawl-redis:26379,pawl-redis-1.pawl-redis:26379,pawl-redis-2.pawl-redis:26379
