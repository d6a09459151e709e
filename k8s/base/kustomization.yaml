apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pawl
labels:
  - pairs:
      app.kubernetes.io/name: pawl
    includeTemplates: true
resources:
  - namespace.yaml
  - access.yaml
  - network.yaml
  - redis.yaml
  - silo.yaml
  - edge.yaml
configMapGenerator:
  # The silos watch it by name, so an edit restarts nothing.
  - name: pawl-routers
    files: [routers/default.template.yaml]
    options:
      disableNameSuffixHash: true
  - name: pawl-redis-scripts
    files: [redis/common.sh, redis/server.sh, redis/sentinel.sh, redis/ready.sh]
# No image is published. Build the Containerfile, and name your registry in an overlay.
images:
  - name: pawl
    newName: registry.example/pawl
    newTag: 0.1.0
