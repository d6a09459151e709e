# Three silos or more, and three Redis pods under Sentinel. It needs three nodes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pawl
resources: [../../chart/crds, rendered.yaml, ../../base/routers]
