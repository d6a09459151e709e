{{- if not .Values.redis.external.addresses }}
{{- $sentinels := include "pawl.sentinels" . }}
{{- $files := dict }}
{{- range $path, $_ := .Files.Glob "files/redis/*.sh" }}
{{- $_ := set $files (base $path) ($.Files.Get $path) }}
{{- end }}
{{- /* The hash that kustomize gives a generated ConfigMap, so that an upgrade from release 0.1.0 does not restart Redis. */}}
{{- $hash := dict "data" $files "kind" "ConfigMap" "name" "" | toJson | sha256sum | trunc 10 }}
{{- $hash = $hash | replace "0" "g" | replace "1" "h" | replace "3" "k" | replace "a" "m" | replace "e" "t" }}
{{- $scripts := printf "pawl-redis-scripts-%s" $hash }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "pawl.metadata" (list . $scripts) | nindent 2 }}
data:
  {{- toYaml $files | nindent 2 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "pawl.metadata" (list . "pawl-redis") | nindent 2 }}
spec:
  clusterIP: None
  # Replicas and Sentinels must find each other before any is ready.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
{{- if not $sentinels }}
---
# One address for every life of the pod. DNS would give the silos the last pod's for another half a minute.
apiVersion: v1
kind: Service
metadata:
  {{- include "pawl.metadata" (list . "pawl-store") | nindent 2 }}
spec:
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
{{- end }}
---
# A single Redis may be evicted too, or no drain of its node would ever end. The silos on the nodes route on without it.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "pawl.metadata" (list . "pawl-redis") | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "pawl.metadata" (list . "pawl-redis") | nindent 2 }}
spec:
  serviceName: pawl-redis
  replicas: {{ .Values.redis.replicas }}
  podManagementPolicy: Parallel
  {{- if $sentinels }}
  # Time for the Sentinels to find a returned pod, before a rollout takes the next.
  minReadySeconds: 15
  {{- end }}
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pawl, app.kubernetes.io/component: redis}
    spec:
      automountServiceAccountToken: false
      {{- include "pawl.pod" . | nindent 6 }}
      nodeSelector: {kubernetes.io/os: linux}
      {{- if $sentinels }}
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
      {{- end }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: {{ quote .Values.redis.image }}
          command: [sh, /etc/pawl/scripts/server.sh]
          env:
            {{- with $sentinels }}
            - {name: SENTINELS, value: {{ . }}}
            {{- end }}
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
          resources: {{ toJson .Values.redis.resources }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: settings, mountPath: /run/pawl}
            - {name: scripts, mountPath: /etc/pawl/scripts, readOnly: true}
            - {name: password, mountPath: /etc/pawl/redis, readOnly: true}
        {{- with $sentinels }}
        - name: sentinel
          image: {{ quote $.Values.redis.image }}
          command: [sh, /etc/pawl/scripts/sentinel.sh]
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - {name: SENTINELS, value: {{ . }}}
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
        {{- end }}
      volumes:
        - name: settings
          emptyDir: {medium: Memory, sizeLimit: 1Mi}
        - name: scripts
          configMap: {name: {{ $scripts }}}
        - name: password
          secret: {secretName: pawl-redis, defaultMode: 0440}
  volumeClaimTemplates:
    - metadata:
        name: data
        labels: {app.kubernetes.io/name: pawl}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.redis.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ quote .Values.redis.storage }}}
{{- end }}
