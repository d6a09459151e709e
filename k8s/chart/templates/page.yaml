# The web page and the API.
apiVersion: v1
kind: Service
metadata:
  {{- include "pawl.metadata" (list . "pawl") | nindent 2 }}
spec:
  selector: {app.kubernetes.io/component: {{ include "pawl.leadingSilos" . }}}
  ports:
    - {name: http, port: 8080, targetPort: http}
