# Three silos or more, and three Redis pods under Sentinel. It needs three nodes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pawl
resources: [../../base, budget.yaml]
patches:
  - path: redis.yaml
  - path: silo.yaml
  - target: {kind: Deployment, name: pawl-silo}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --redis-sentinel=pawl}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --redis-replicas=1}
  - target: {kind: HorizontalPodAutoscaler, name: pawl-silo}
    patch: |-
      - {op: replace, path: /spec/minReplicas, value: 3}
      - {op: replace, path: /spec/maxReplicas, value: 12}
