apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pawl-redis
  namespace: pawl
spec:
  replicas: 3
  # Time for the Sentinels to find a returned pod, before a rollout takes the next.
  minReadySeconds: 15
  template:
    spec:
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app.kubernetes.io/component: redis}
      topologySpreadConstraints:
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      containers:
        - name: redis
          env:
            - {name: SENTINELS, value: pawl-redis-0.pawl-redis pawl-redis-1.pawl-redis pawl-redis-2.pawl-redis}
        - name: sentinel
          image: docker.io/library/redis:7.2-bookworm
          command: [sh, /etc/pawl/scripts/sentinel.sh]
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - {name: SENTINELS, value: pawl-redis-0.pawl-redis pawl-redis-1.pawl-redis pawl-redis-2.pawl-redis}
          ports:
            - {name: sentinel, containerPort: 26379}
          readinessProbe:
            exec:
              command: [sh, /etc/pawl/scripts/ready.sh, "26379"]
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            tcpSocket: {port: sentinel}
            initialDelaySeconds: 15
          resources:
            requests: {cpu: 20m, memory: 32Mi}
            limits: {memory: 128Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: scripts, mountPath: /etc/pawl/scripts, readOnly: true}
            - {name: password, mountPath: /etc/pawl/redis, readOnly: true}
