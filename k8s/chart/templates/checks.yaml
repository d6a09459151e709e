{{- /* What values.schema.json cannot say clearly. */}}
{{- if and .Values.router.create (not .Values.link) }}
{{- fail "Name the link on which the nodes speak OSPF, as in --set link=eth0. For an upgrade, add --reset-then-reuse-values." }}
{{- end }}
{{- if le (int .Values.ospf.deadInterval) (int .Values.ospf.helloInterval) }}
{{- fail "ospf.deadInterval must be longer than ospf.helloInterval. Give both as the neighbors have them." }}
{{- end }}
{{- if and (without .Values.protocols "ospfv2") (ne .Values.ospf.authentication "none") (eq .Values.ospf.algorithm "md5")
  (not (toJson .Values.router.configuration | contains "ospfv3")) }}
{{- fail "OSPFv3 has no MD5. Set ospf.algorithm to an HMAC, or give OSPFv3 a key chain of its own in router.configuration." }}
{{- end }}
{{- if not (or .Values.silo.perNode .Values.silo.deployment.enabled) }}
{{- fail "There would be no silo. Set silo.perNode or silo.deployment.enabled." }}
{{- end }}
{{- if not (or .Values.silo.perNode .Values.redis.external.addresses (include "pawl.sentinels" .)) }}
{{- fail "Without silo.perNode, losing the node of a single Redis would cost other nodes their routes. Set redis.replicas=3." }}
{{- end }}
{{- if and (or .Values.key .Values.secrets.extraKeys) (or .Values.secrets.existingKeys (not .Values.secrets.create)) }}
{{- fail "The keys come from a Secret of your own, so key and secrets.extraKeys would be ignored. Leave them out." }}
{{- end }}
{{- if and .Values.pool (not .Values.services.class) }}
{{- fail "A pool gives addresses only to the Services of services.class, which is empty." }}
{{- end }}
