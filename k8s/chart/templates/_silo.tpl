{{/* The pod of a silo. It takes the chart and the component: `silo` in the Deployment, `node-silo` in the DaemonSet. */}}
{{- define "pawl.siloPod" -}}
{{- $component := index . 1 }}
{{- with index . 0 -}}
{{- $leads := eq $component (include "pawl.leadingSilos" .) }}
{{- $external := .Values.redis.external }}
{{- $sentinels := include "pawl.sentinels" . -}}
serviceAccountName: pawl-silo
{{ include "pawl.pod" . }}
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
    {{- include "pawl.image" . | nindent 4 }}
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
      {{- if $leads }}
      {{- if .Values.services.class }}
      - --announce-class=$(SERVICE_CLASS)
      {{- end }}
      {{- if .Values.services.label }}
      - --announce-label=$(SERVICE_LABEL)
      {{- end }}
      - --announce-pod-ranges=$(POD_RANGES)
      - --kubernetes-resources
      {{- with .Values.secrets.existingKeys }}
      - {{ printf "--kubernetes-keys=%s" . | quote }}
      {{- end }}
      {{- else }}
      - --kubernetes-follower
      {{- end }}
      {{- if eq $component "node-silo" }}
      - --beside-edge=$(NODE_NAME)
      {{- end }}
      {{- if $sentinels }}
      - --redis-sentinel=pawl
      - --redis-replicas=1
      {{- else if and $external.addresses $external.sentinel }}
      - {{ printf "--redis-sentinel=%s" $external.sentinel | quote }}
      {{- end }}
      {{- range .Values.silo.extraArgs }}
      - {{ quote . }}
      {{- end }}
    env:
      - name: POD_IP
        valueFrom:
          fieldRef: {fieldPath: status.podIP}
      {{- if eq $component "node-silo" }}
      - name: NODE_NAME
        valueFrom:
          fieldRef: {fieldPath: spec.nodeName}
      {{- end }}
      - name: REDIS_ADDRESSES
        {{- if $external.addresses }}
        value: {{ join "," $external.addresses | quote }}
        {{- else if $sentinels }}
        value: {{ replace " " ":26379," $sentinels }}:26379
        {{- else }}
        value: pawl-store:6379
        {{- end }}
      {{- if $leads }}
      - {name: SERVICE_CLASS, value: {{ quote .Values.services.class }}}
      - {name: SERVICE_LABEL, value: {{ quote .Values.services.label }}}
      - {name: POD_RANGES, value: "{{ .Values.podRanges }}"}
      {{- end }}
      # Without this Secret the web page and the API can only read.
      - name: PAWL_HTTP_TOKEN
        valueFrom:
          secretKeyRef: {name: pawl-http, key: token, optional: true}
      - {name: DOTNET_EnableDiagnostics, value: "0"}
      {{- range .Values.silo.extraEnv }}
      - {{ toJson . }}
      {{- end }}
    ports:
      - {name: silos, containerPort: 11111}
      - {name: edges, containerPort: 7474}
      - {name: http, containerPort: 8080}
    {{- include "pawl.probes" (dict "port" "http" "delay" 0) | nindent 4 }}
    resources: {{ toJson .Values.silo.resources }}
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
    secret: {secretName: {{ empty $external.addresses | ternary "pawl-redis" $external.passwordSecret | quote }}, defaultMode: 0440}
{{- end }}
{{- end }}

{{/* An edge dials every silo by its own address, and must keep a draining one until that has handed its work over. */}}
{{- define "pawl.siloService" -}}
{{- $component := index . 1 -}}
apiVersion: v1
kind: Service
metadata:
  name: pawl-{{ $component }}
  namespace: {{ (index . 0).Release.Namespace }}
  labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: {{ $component }}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: {{ $component }}}
  ports:
    - {name: edges, port: 7474, targetPort: edges}
    - {name: metrics, port: 8080, targetPort: http}
{{- end }}
