# No image is published. Build the Containerfile, and replace registry.example/pawl in an overlay.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pawl
resources: [../chart/crds, rendered.yaml, routers]
