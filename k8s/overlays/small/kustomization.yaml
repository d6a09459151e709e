# A silo on each node, two to four that follow Kubernetes, and one Redis. Changes to the routers wait while Redis is away.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base]
components: [../../components/cpu-autoscaling]
patches:
  - target: {kind: HorizontalPodAutoscaler, name: pawl-silo}
    patch: |-
      - {op: replace, path: /spec/maxReplicas, value: 4}
