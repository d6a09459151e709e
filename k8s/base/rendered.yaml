# Rendered from k8s/chart by k8s/generate. Change the chart, or values.yaml here.
apiVersion: v1
kind: Namespace
metadata:
  name: pawl
  labels:
    app.kubernetes.io/name: pawl
    # The edges need the host's network, a host path and two capabilities. All else keeps to `restricted`.
    pod-security.kubernetes.io/enforce: privileged
---
# Source: pawl/templates/access.yaml
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: pawl
  labels: {app.kubernetes.io/name: pawl}
value: 1000000
description: Routing is evicted after the workloads that depend on it.
---
# Source: pawl/templates/network.yaml
# Policies do not apply to the edges, which are on the host's network.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pawl-only-dns
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: pawl}
  policyTypes: [Ingress, Egress]
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
---
# Source: pawl/templates/network.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  podSelector:
    matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [silo, node-silo]}]
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [silo, node-silo]}]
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
            matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [silo, node-silo]}]
      ports: [{port: 11111}]
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}, {port: 26379}]
    # The API server, which is no pod either.
    - ports:
        - {port: 443}
        - {port: 6443}
    # An OTLP collector.
    - to:
        - namespaceSelector:
            matchLabels: {pawl/monitoring: "true"}
      ports: [{port: 4317}, {port: 4318}]
---
# Source: pawl/templates/network.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pawl-redis
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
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

---
# Source: pawl/templates/redis.yaml
# A single Redis may be evicted too, or no drain of its node would ever end. The silos on the nodes route on without it.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pawl-redis
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
---
# Source: pawl/templates/silo-deployment.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  # These silos run no router. A limit would block the drain of a single Redis's node, since no new silo starts without Redis.
  maxUnavailable: 100%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/component: silo}
---
# Source: pawl/templates/access.yaml
apiVersion: v1
kind: ServiceAccount
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
---
# Source: pawl/templates/access.yaml
# It has no role. Its tokens only tell the silos which node an edge runs on.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: pawl-edge
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
automountServiceAccountToken: false
---
# Source: pawl/templates/redis.yaml
apiVersion: v1
kind: ConfigMap
metadata:
  name: pawl-redis-scripts-978575ttch
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
data:
  common.sh: |
    # Sourced by the other scripts. SENTINELS lists the hosts of all pods, and is unset where Redis runs alone.
    self=$POD_NAME.pawl-redis
  
    # In the environment and in files, never on a command line.
    REDISCLI_AUTH=$(tr -d '\r\n' </etc/pawl/redis/password)
    export REDISCLI_AUTH
    [ -n "$REDISCLI_AUTH" ] || { echo "The password in the Secret pawl-redis is empty." >&2; exit 1; }
  
    # As \xNN, so that no character of it means anything to Redis's parser.
    password=\"$(printf %s "$REDISCLI_AUTH" | od -An -v -tx1 | tr -d ' \n' | sed 's/../\\x&/g')\"
  
    # ask HOST PORT COMMAND...: prints the reply, or fails.
    ask() {
      host=$1 port=$2
      shift 2
      reply=$(timeout 2 redis-cli -e -h "$host" -p "$port" "$@" 2>/dev/null) && printf '%s\n' "$reply"
    }
  
    # The master, as another pod's Sentinel knows it. Else as this pod's last knew it; else the first pod, in a new cluster.
    master() {
      for peer in $SENTINELS; do
        if [ "$peer" != "$self" ] && ask "$peer" 26379 sentinel get-master-addr-by-name pawl | sed -n 1p | grep .; then
          return
        fi
      done
      sed -n 's/^sentinel monitor pawl \([^ ]*\) .*/\1/p' /data/sentinel.conf 2>/dev/null | grep . || echo "${SENTINELS%% *}"
    }
  ready.sh: |
    # ready.sh PORT: whether it answers and, if it is a replica, has caught up. A rollout waits for that before it takes the next pod.
    set -eu
    . /etc/pawl/scripts/common.sh
  
    [ "$(ask 127.0.0.1 "$1" ping)" = PONG ]
    ! ask 127.0.0.1 "$1" info replication | grep -q '^master_link_status:down'
  sentinel.sh: |
    # Starts a Sentinel. Its file is on the volume, so that the pods still know their master after all have been down at once.
    set -eu
    umask 077
    . /etc/pawl/scripts/common.sh
  
    if [ -s /data/sentinel.conf ]; then
      grep -Ev '^(user |requirepass |sentinel auth-pass )' /data/sentinel.conf >/data/sentinel.new
    else
      cat >/data/sentinel.new <<END
    dir /data
    sentinel resolve-hostnames yes
    sentinel announce-hostnames yes
    sentinel announce-ip $self
    sentinel monitor pawl $(master) 6379 2
    sentinel down-after-milliseconds pawl 3000
    sentinel failover-timeout pawl 10000
    END
    fi
  
    printf '%s\n' "requirepass $password" "sentinel auth-pass pawl $password" >>/data/sentinel.new
    mv /data/sentinel.new /data/sentinel.conf
    exec redis-server /data/sentinel.conf --sentinel
  server.sh: |
    # Starts Redis, as durable as the silos demand. Beside Sentinels, it first finds out whether it is a replica.
    set -eu
    umask 077
    . /etc/pawl/scripts/common.sh
  
    others_have_data() {
      for peer in $SENTINELS; do
        if [ "$peer" != "$self" ] && ask "$peer" 6379 dbsize | grep -q '^[1-9]'; then return; fi
      done
      return 1
    }
  
    cat >/run/pawl/redis.conf <<END
    dir /data
    appendonly yes
    appendfsync always
    maxmemory-policy noeviction
    save ""
    requirepass $password
    END
  
    if [ -n "${SENTINELS:-}" ]; then
      # A master that came back on an empty volume would empty its replicas too.
      while leader=$(master) && [ "$leader" = "$self" ] && [ ! -e /data/appendonlydir ] && others_have_data; do
        echo "This pod was the master and has lost its data. Waiting for a replica to take over."
        sleep 2
      done
  
      printf '%s\n' "masterauth $password" "replica-announce-ip $self" "repl-diskless-sync-delay 0" >>/run/pawl/redis.conf
      [ "$leader" = "$self" ] || echo "replicaof $leader 6379" >>/run/pawl/redis.conf
    fi
  
    exec redis-server /run/pawl/redis.conf
---
# Source: pawl/templates/access.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: pawl-silo
  labels: {app.kubernetes.io/name: pawl}
rules:
  - apiGroups: [""]
    resources: [nodes, services]
    verbs: [list, watch]
  - apiGroups: [discovery.k8s.io]
    resources: [endpointslices]
    verbs: [list, watch]
  - apiGroups: [authentication.k8s.io]
    resources: [tokenreviews]
    verbs: [create]
  - apiGroups: [routing.pawl]
    resources: [ospfrouters, addresspools]
    verbs: [list, watch]
  - apiGroups: [routing.pawl]
    resources: [ospfrouters/status, addresspools/status]
    verbs: [patch]
  - apiGroups: [""]
    resources: [services/status]
    verbs: [patch]
  - apiGroups: [""]
    resources: [events]
    verbs: [create]
---
# Source: pawl/templates/access.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: pawl-silo
  labels: {app.kubernetes.io/name: pawl}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: pawl-silo}
subjects:
  - {kind: ServiceAccount, name: pawl-silo, namespace: pawl}

---
# Source: pawl/templates/access.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
rules:
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [pawl-routers]
    verbs: [list, watch]
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: ["pawl-keys"]
    verbs: [list, watch]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [pawl]
    verbs: [get, update, delete]
---
# Source: pawl/templates/access.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: pawl-silo}
subjects:
  - {kind: ServiceAccount, name: pawl-silo, namespace: pawl}
---
# Source: pawl/templates/page.yaml
# The web page and the API.
apiVersion: v1
kind: Service
metadata:
  name: pawl
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  selector: {app.kubernetes.io/component: silo}
  ports:
    - {name: http, port: 8080, targetPort: http}

---
# Source: pawl/templates/redis.yaml
apiVersion: v1
kind: Service
metadata:
  name: pawl-redis
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  clusterIP: None
  # Replicas and Sentinels must find each other before any is ready.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
---
# Source: pawl/templates/redis.yaml
# One address for every life of the pod. DNS would give the silos the last pod's for another half a minute.
apiVersion: v1
kind: Service
metadata:
  name: pawl-store
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
---
# Source: pawl/templates/silo-deployment.yaml
apiVersion: v1
kind: Service
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: silo}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: silo}
  ports:
    - {name: edges, port: 7474, targetPort: edges}
    - {name: metrics, port: 8080, targetPort: http}
---
# Source: pawl/templates/silo-per-node.yaml
apiVersion: v1
kind: Service
metadata:
  name: pawl-node-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: node-silo}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: node-silo}
  ports:
    - {name: edges, port: 7474, targetPort: edges}
    - {name: metrics, port: 8080, targetPort: http}
---
# Source: pawl/templates/edge.yaml
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: pawl-edge
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: edge}
spec:
  # A new edge stands by beside the old one, and takes over as that ends. Until then the old one has the node's port, and answers the
  # probes of both. So a new edge that no silo accepts cannot fail them: it exits, and must do so before the first, after 15 s.
  # That delay is not minReadySeconds, under which the DaemonSet controller can miss the moment, and leave a surge unfinished.
  updateStrategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/component: edge}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: edge}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9474"}
    spec:
      serviceAccountName: pawl-edge
      automountServiceAccountToken: false
      priorityClassName: pawl
      enableServiceLinks: false
      nodeSelector: {"kubernetes.io/os":"linux"}
      tolerations: [{"operator":"Exists"}]
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      terminationGracePeriodSeconds: 10
      securityContext:
        # Kubernetes gives added capabilities to no other user. This root has only the two below.
        runAsUser: 0
        runAsGroup: 0
        seccompProfile: {type: RuntimeDefault}
      containers:
        # It declares no port: the scheduler would then keep a second edge off the node.
        - name: edge
          image: "registry.example/pawl:0.2.0"
          imagePullPolicy: IfNotPresent
          command: [pawl, edge]
          args:
            - --name=$(NODE_NAME)
            - --silo=pawl-silo
            - --silo=pawl-node-silo
            - --state=/var/lib/pawl/edge
            - --certs=/etc/pawl/trust
            - --node-token-file=/etc/pawl/trust/token
            - --http=[$(HOST_IP)]:9474
            - --standby
          env:
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: HOST_IP
              valueFrom:
                fieldRef: {fieldPath: status.hostIP}
            - {name: DOTNET_EnableDiagnostics, value: "0"}
          startupProbe:
            httpGet: {path: /healthz, port: 9474}
            initialDelaySeconds: 15
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: 9474}
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: 9474}
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 5
          resources: {"limits":{"memory":"512Mi"},"requests":{"cpu":"100m","memory":"96Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
              add: [NET_RAW, NET_ADMIN]
          volumeMounts:
            - {name: witness, mountPath: /var/lib/pawl/edge}
            - {name: trust, mountPath: /etc/pawl/trust, readOnly: true}
      volumes:
        # It must outlive the pod: it is how a Redis that has lost boot counts is found out.
        - name: witness
          hostPath: {path: /var/lib/pawl/edge, type: DirectoryOrCreate}
        - name: trust
          projected:
            defaultMode: 0400
            sources:
              - configMap: {name: pawl-ca}
              - serviceAccountToken: {path: token, audience: pawl, expirationSeconds: 3600}

---
# Source: pawl/templates/silo-per-node.yaml
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: pawl-node-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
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
      nodeSelector: {"kubernetes.io/os":"linux"}
      tolerations: [{"operator":"Exists"}]
      serviceAccountName: pawl-silo
      priorityClassName: pawl
      enableServiceLinks: false
      # On SIGTERM a silo hands over for up to 15 s, and then takes up to 10 s to leave.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: silo
          image: "registry.example/pawl:0.2.0"
          imagePullPolicy: IfNotPresent
          command: [pawl, silo]
          args:
            - --address=$(POD_IP)
            - --state=/run/pawl/state
            - --certs=/etc/pawl/certs
            - --http=[::]:8080
            - --redis=$(REDIS_ADDRESSES)
            - --redis-password-file=/etc/pawl/redis/password
            - --kubernetes=$(KUBERNETES_SERVICE_HOST):$(KUBERNETES_SERVICE_PORT)
            - --kubernetes-account=/var/run/secrets/kubernetes.io/serviceaccount
            - --kubernetes-follower
            - --beside-edge=$(NODE_NAME)
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: REDIS_ADDRESSES
              value: pawl-store:6379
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
            initialDelaySeconds: 0
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"100m","memory":"256Mi"}}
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
          secret: {secretName: "pawl-redis", defaultMode: 0440}

---
# Source: pawl/templates/silo-deployment.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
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
      serviceAccountName: pawl-silo
      priorityClassName: pawl
      enableServiceLinks: false
      # On SIGTERM a silo hands over for up to 15 s, and then takes up to 10 s to leave.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: silo
          image: "registry.example/pawl:0.2.0"
          imagePullPolicy: IfNotPresent
          command: [pawl, silo]
          args:
            - --address=$(POD_IP)
            - --state=/run/pawl/state
            - --certs=/etc/pawl/certs
            - --http=[::]:8080
            - --redis=$(REDIS_ADDRESSES)
            - --redis-password-file=/etc/pawl/redis/password
            - --kubernetes=$(KUBERNETES_SERVICE_HOST):$(KUBERNETES_SERVICE_PORT)
            - --kubernetes-account=/var/run/secrets/kubernetes.io/serviceaccount
            - --announce-class=$(SERVICE_CLASS)
            - --announce-label=$(SERVICE_LABEL)
            - --announce-pod-ranges=$(POD_RANGES)
            - --kubernetes-resources
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: REDIS_ADDRESSES
              value: pawl-store:6379
            - {name: SERVICE_CLASS, value: "pawl/ospf"}
            - {name: SERVICE_LABEL, value: "pawl/announce=true"}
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
            initialDelaySeconds: 0
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"100m","memory":"256Mi"}}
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
          secret: {secretName: "pawl-redis", defaultMode: 0440}
---
# Source: pawl/templates/silo-deployment.yaml
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pawl-silo
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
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

---
# Source: pawl/templates/redis.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pawl-redis
  namespace: pawl
  labels: {app.kubernetes.io/name: pawl}
spec:
  serviceName: pawl-redis
  replicas: 1
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: redis}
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
          image: "docker.io/library/redis:7.2-bookworm"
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
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"100m","memory":"128Mi"}}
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
          configMap: {name: pawl-redis-scripts-978575ttch}
        - name: password
          secret: {secretName: pawl-redis, defaultMode: 0440}
  volumeClaimTemplates:
    - metadata:
        name: data
        labels: {app.kubernetes.io/name: pawl}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: "2Gi"}
