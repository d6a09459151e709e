# An overlay of your own: copy this folder, and point `resources` at Pawl's checkout.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pawl
resources: [../../k8s/overlays/small]
images:
  - name: registry.example/pawl
    newName: registry.example/network/pawl
configMapGenerator:
  - name: pawl-routers
    behavior: replace
    files: [default.template.yaml]
    options:
      disableNameSuffixHash: true
patches:
  - patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: pawl-silo, namespace: pawl}
      spec:
        template:
          spec:
            containers:
              - name: silo
                env: [{name: POD_RANGES, value: "true"}]
