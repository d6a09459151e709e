apiVersion: v1
kind: ServiceAccount
metadata:
  name: pawl-silo
---
# It has no role. Its tokens only tell the silos which node an edge runs on.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: pawl-edge
automountServiceAccountToken: false
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: pawl-silo
rules:
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [pawl-routers]
    verbs: [list, watch]
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: [pawl-keys]
    verbs: [list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: pawl-silo
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: pawl-silo}
subjects:
  - {kind: ServiceAccount, name: pawl-silo}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: pawl-silo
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
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: pawl-silo
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: pawl-silo}
subjects:
  - {kind: ServiceAccount, name: pawl-silo}
