{{- define "pawl.router" -}}
{{- $ospf := .Values.ospf -}}
{{- if without .Values.protocols "ospfv2" }}
protocols: {{ toJson .Values.protocols }}
{{- end }}
{{- if eq $ospf.authentication "none" }}
authentication: {mode: none}
{{- else }}
key-chains:
  uplink:
    - id: {{ int64 $ospf.keyId }}
      algorithm: {{ $ospf.algorithm }}
      {{- if ne $ospf.keyPreparation "rfc5709" }}
      key-preparation: {{ $ospf.keyPreparation }}
      {{- end }}
      secret-file: uplink-1.key
authentication: {mode: {{ $ospf.authentication }}, key-chain: uplink}
{{- end }}
areas:
  {{ kindIs "string" $ospf.area | ternary $ospf.area (int64 $ospf.area) | quote }}:
    interfaces:
      {{ quote .Values.link }}:
        type: {{ $ospf.type }}
        cost: {{ $ospf.cost }}
        {{- if eq $ospf.type "broadcast" }}
        priority: {{ $ospf.priority }}
        {{- end }}
        hello-interval: {{ $ospf.helloInterval }}
        dead-interval: {{ $ospf.deadInterval }}
        retransmit-interval: {{ $ospf.retransmitInterval }}
        {{- if $ospf.bfd.enabled }}
        bfd: {interval: {{ $ospf.bfd.interval }}, multiplier: {{ $ospf.bfd.multiplier }}, strict: {{ $ospf.bfd.strict }}}
        {{- end }}
kernel:
  filter:
    - {deny: 0.0.0.0/0, max-length: {{ .Values.installRoutes | ternary 0 32 }}}
    {{- /* router.configuration can turn OSPFv3 on too. */}}
    {{- if list .Values.protocols .Values.router.configuration | toJson | contains (quote "ospfv3") }}
    - {deny: "::/0", max-length: {{ .Values.installRoutes | ternary 0 128 }}}
    {{- end }}
{{- end }}

{{- if .Values.router.create }}
apiVersion: routing.pawl/v1alpha1
kind: OspfRouter
metadata:
  name: default
  labels: {app.kubernetes.io/name: pawl}
spec:
  nodeSelector:
    matchLabels: {{ toJson .Values.nodeSelector }}
  router:
    {{- mergeOverwrite (include "pawl.router" . | fromYaml) .Values.router.configuration | toYaml | nindent 4 }}
{{- end }}
