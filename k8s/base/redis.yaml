apiVersion: v1
kind: Service
metadata:
  name: pawl-redis
spec:
  clusterIP: None
  # Replicas and Sentinels must find each other before any is ready.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pawl-redis
spec:
  serviceName: pawl-redis
  replicas: 1
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/component: redis}
    spec:
      automountServiceAccountToken: false
      priorityClassName: pawl
      enableServiceLinks: false
      nodeSelector: {kubernetes.io/os: linux}
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: docker.io/library/redis:7.2-bookworm
          command: [sh, /etc/pawl/scripts/server.sh]
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec:
              command: [sh, /etc/pawl/scripts/ready.sh, "6379"]
            periodSeconds: 5
            timeoutSeconds: 3
          startupProbe:
            tcpSocket: {port: redis}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            tcpSocket: {port: redis}
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: settings, mountPath: /run/pawl}
            - {name: scripts, mountPath: /etc/pawl/scripts, readOnly: true}
            - {name: password, mountPath: /etc/pawl/redis, readOnly: true}
      volumes:
        - name: settings
          emptyDir: {medium: Memory, sizeLimit: 1Mi}
        - name: scripts
          configMap: {name: pawl-redis-scripts}
        - name: password
          secret: {secretName: pawl-redis, defaultMode: 0440}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 2Gi}
