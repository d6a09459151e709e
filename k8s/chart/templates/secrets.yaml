{{- /* Each is made once. Later runs read it back from the cluster, and `helm uninstall` leaves it there, as it does Redis's volume. */}}
{{- define "pawl.keptMetadata" -}}
{{ include "pawl.metadata" . }}
annotations: {helm.sh/resource-policy: keep}
{{- end }}

{{- define "pawl.randomHex" -}}
{{ randBytes 32 | sha256sum | trunc . }}
{{- end }}

{{- if .Values.secrets.create }}
{{- $silo := (lookup "v1" "Secret" .Release.Namespace "pawl-silo").data | default dict }}
{{- $trust := pick (lookup "v1" "ConfigMap" .Release.Namespace "pawl-ca") "data" "binaryData" }}
{{- if not (and (get $silo "tls.crt") $trust) }}
{{- /* The CA's key is not kept: edges prove their nodes with tokens, so it has nothing else to sign. */}}
{{- $authority := genCA "Pawl CA" 3650 }}
{{- $certificate := genSignedCert "silo" nil (list "silo.pawl.invalid") 3650 $authority }}
{{- $trust = dict "binaryData" (dict "ca.pem" (b64enc $authority.Cert)) }}
{{- $_ := set $silo "tls.crt" (b64enc $certificate.Cert) }}
{{- $_ := set $silo "tls.key" (b64enc $certificate.Key) }}
{{- end }}
{{- $_ := set $silo "sealing.key" (get $silo "sealing.key" | default (include "pawl.randomHex" 64 | b64enc)) }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "pawl.keptMetadata" (list . "pawl-ca") | nindent 2 }}
{{ toYaml $trust }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "pawl.keptMetadata" (list . "pawl-silo") | nindent 2 }}
data: {{ toJson $silo }}

{{- if not .Values.redis.external.addresses }}
{{- $redis := (lookup "v1" "Secret" .Release.Namespace "pawl-redis").data | default dict }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "pawl.keptMetadata" (list . "pawl-redis") | nindent 2 }}
data:
  password: {{ get $redis "password" | default (include "pawl.randomHex" 32 | b64enc) | quote }}
{{- end }}

{{- if not .Values.secrets.existingKeys }}
{{- $keys := (lookup "v1" "Secret" .Release.Namespace "pawl-keys").data | default dict }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "pawl.keptMetadata" (list . "pawl-keys") | nindent 2 }}
data:
  uplink-1.key: {{ b64enc .Values.key | default (get $keys "uplink-1.key") | default (include "pawl.randomHex" 32 | b64enc) | quote }}
  {{- range $name, $secret := .Values.secrets.extraKeys }}
  {{ quote $name }}: {{ b64enc $secret | quote }}
  {{- end }}
{{- end }}
{{- end }}
