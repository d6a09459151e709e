{{- with .Values.pool }}
apiVersion: routing.pawl/v1alpha1
kind: AddressPool
metadata:
  name: default
  labels: {app.kubernetes.io/name: pawl}
spec:
  addresses: {{ kindIs "string" . | ternary (list .) . | toJson }}
{{- end }}
