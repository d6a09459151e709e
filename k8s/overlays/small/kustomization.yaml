# Two to four silos and one Redis. Routing outlasts the loss of any one pod but an edge; changes wait while Redis is away.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base]
components: [../../components/cpu-autoscaling]
patches:
  - target: {kind: HorizontalPodAutoscaler, name: pawl-silo}
    patch: |-
      - {op: replace, path: /spec/maxReplicas, value: 4}
