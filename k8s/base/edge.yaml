apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: pawl-edge
spec:
  # Two edges cannot share a node, so each is stopped before its successor starts.
  minReadySeconds: 10
  updateStrategy:
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  selector:
    matchLabels: {app.kubernetes.io/component: edge}
  template:
    metadata:
      labels: {app.kubernetes.io/component: edge}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9474"}
    spec:
      serviceAccountName: pawl-edge
      automountServiceAccountToken: false
      priorityClassName: pawl
      enableServiceLinks: false
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      nodeSelector: {kubernetes.io/os: linux}
      tolerations: [{operator: Exists}]
      terminationGracePeriodSeconds: 10
      securityContext:
        # Kubernetes gives added capabilities to no other user. This root has only the two below.
        runAsUser: 0
        runAsGroup: 0
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: edge
          image: pawl
          command: [pawl, edge]
          args:
            - --name=$(NODE_NAME)
            - --silo=pawl-silo
            - --state=/var/lib/pawl/edge
            - --certs=/etc/pawl/trust
            - --node-token-file=/etc/pawl/trust/token
            - --http=$(HOST_IP):9474
          env:
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: HOST_IP
              valueFrom:
                fieldRef: {fieldPath: status.hostIP}
            - {name: DOTNET_EnableDiagnostics, value: "0"}
          ports:
            - {name: http, containerPort: 9474}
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
          resources:
            requests: {cpu: 50m, memory: 128Mi}
            limits: {memory: 512Mi}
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
