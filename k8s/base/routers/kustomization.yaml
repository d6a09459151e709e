apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pawl
configMapGenerator:
  # The silos watch it by name, so an edit restarts nothing.
  - name: pawl-routers
    files: [default.template.yaml]
    options:
      disableNameSuffixHash: true
      labels: {app.kubernetes.io/name: pawl}
