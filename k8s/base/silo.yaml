# An edge dials every silo by its own address, and must keep a draining one until that has handed its work over.
apiVersion: v1
kind: Service
metadata:
  name: pawl-silo
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: silo}
  ports:
    - {name: edges, port: 7474, targetPort: edges}
---
apiVersion: v1
kind: Service
metadata:
  name: pawl
spec:
  selector: {app.kubernetes.io/component: silo}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-silo
spec:
  # The autoscaler sets the replicas. A new silo is up, and known to the edges, before an old one hands over.
  minReadySeconds: 10
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/component: silo}
  template:
    metadata:
      labels: {app.kubernetes.io/component: silo}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      serviceAccountName: pawl-silo
      priorityClassName: pawl
      enableServiceLinks: false
      nodeSelector: {kubernetes.io/os: linux}
      # On SIGTERM a silo hands over for up to 15 s, and then takes up to 10 s to leave.
      terminationGracePeriodSeconds: 40
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          matchLabelKeys: [pod-template-hash]
          labelSelector:
            matchLabels: {app.kubernetes.io/component: silo}
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: silo
          image: pawl
          command: [pawl, silo]
          args:
            - --address=$(POD_IP)
            - --state=/run/pawl/state
            - --certs=/etc/pawl/certs
            - --http=0.0.0.0:8080
            - --redis=$(REDIS_ADDRESSES)
            - --redis-password-file=/etc/pawl/redis/password
            - --kubernetes=$(KUBERNETES_SERVICE_HOST):$(KUBERNETES_SERVICE_PORT)
            - --kubernetes-account=/var/run/secrets/kubernetes.io/serviceaccount
            - --announce-class=$(SERVICE_CLASS)
            - --announce-label=$(SERVICE_LABEL)
            - --announce-pod-ranges=$(POD_RANGES)
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - {name: REDIS_ADDRESSES, value: "pawl-redis-0.pawl-redis:6379"}
            - {name: SERVICE_CLASS, value: pawl/ospf}
            - {name: SERVICE_LABEL, value: pawl/announce=true}
            - {name: POD_RANGES, value: "false"}
            # Without this Secret the web page and the API can only read.
            - name: PAWL_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: pawl-http, key: token, optional: true}
            - {name: DOTNET_EnableDiagnostics, value: "0"}
          ports:
            - {name: silos, containerPort: 11111}
            - {name: edges, containerPort: 7474}
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          # No CPU limit: a throttled silo misses probes, and the others declare it dead.
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: state, mountPath: /run/pawl}
            - {name: certs, mountPath: /etc/pawl/certs, readOnly: true}
            - {name: redis, mountPath: /etc/pawl/redis, readOnly: true}
      volumes:
        # Only the management socket and a lock: all that lasts is in Redis.
        - name: state
          emptyDir: {medium: Memory, sizeLimit: 1Mi}
        - name: certs
          projected:
            defaultMode: 0440
            sources:
              - configMap: {name: pawl-ca}
              - secret:
                  name: pawl-silo
                  items:
                    - {key: tls.crt, path: silo/tls.crt}
                    - {key: tls.key, path: silo/tls.key}
                    - {key: sealing.key, path: silo/sealing.key}
        - name: redis
          secret: {secretName: pawl-redis, defaultMode: 0440}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pawl-silo
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/component: silo}
---
# The first metric needs an adapter for the custom metrics API. Without one, use components/cpu-autoscaling.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pawl-silo
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: pawl-silo}
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Pods
      pods:
        metric: {name: pawl_silo_interfaces}
        target: {type: AverageValue, averageValue: "100"}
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
