apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: pawl-edge
  namespace: {{ .Release.Namespace }}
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
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "{{ .Values.edge.port }}"}
    spec:
      serviceAccountName: pawl-edge
      automountServiceAccountToken: false
      {{- include "pawl.pod" . | nindent 6 }}
      {{- include "pawl.onEachNode" . | nindent 6 }}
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
          {{- include "pawl.image" . | nindent 10 }}
          command: [pawl, edge]
          args:
            - --name=$(NODE_NAME)
            {{- if .Values.silo.deployment.enabled }}
            - --silo=pawl-silo
            {{- end }}
            {{- if .Values.silo.perNode }}
            - --silo=pawl-node-silo
            {{- end }}
            - --state=/var/lib/pawl/edge
            - --certs=/etc/pawl/trust
            - --node-token-file=/etc/pawl/trust/token
            - --http=[$(HOST_IP)]:{{ .Values.edge.port }}
            - --standby
          env:
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: HOST_IP
              valueFrom:
                fieldRef: {fieldPath: status.hostIP}
            - {name: DOTNET_EnableDiagnostics, value: "0"}
          {{- include "pawl.probes" (dict "port" .Values.edge.port "delay" 15) | nindent 10 }}
          resources: {{ toJson .Values.edge.resources }}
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
