# For a cluster with no adapter for custom metrics, where an autoscaler that also asks for one would never scale down.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: HorizontalPodAutoscaler, name: pawl-silo}
    patch: |-
      - {op: test, path: /spec/metrics/0/type, value: Pods}
      - {op: remove, path: /spec/metrics/0}
