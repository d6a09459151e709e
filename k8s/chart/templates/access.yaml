apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: pawl
  labels: {app.kubernetes.io/name: pawl}
value: 1000000
description: Routing is evicted after the workloads that depend on it.
---
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
---
# It has no role. Its tokens only tell the silos which node an edge runs on.
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "pawl.metadata" (list . "pawl-edge") | nindent 2 }}
automountServiceAccountToken: false
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
rules:
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [pawl-routers]
    verbs: [list, watch]
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: [{{ include "pawl.keysSecret" . | quote }}]
    verbs: [list, watch]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [pawl]
    verbs: [get, update, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "pawl.metadata" (list . "pawl-silo") | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: pawl-silo}
subjects:
  - {kind: ServiceAccount, name: pawl-silo, namespace: {{ .Release.Namespace }}}
---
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
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: pawl-silo
  labels: {app.kubernetes.io/name: pawl}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: pawl-silo}
subjects:
  - {kind: ServiceAccount, name: pawl-silo, namespace: {{ .Release.Namespace }}}
