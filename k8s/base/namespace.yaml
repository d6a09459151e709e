apiVersion: v1
kind: Namespace
metadata:
  name: pawl
  labels:
    # The edges need the host's network, a host path and two capabilities. All else keeps to `restricted`.
    pod-security.kubernetes.io/enforce: privileged
---
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: pawl
value: 1000000
description: Routing is evicted after the workloads that depend on it.
