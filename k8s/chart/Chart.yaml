apiVersion: v2
name: pawl
description: An OSPF router on each node, which gives LoadBalancer Services their addresses and announces them.
type: application
version: 0.2.0
appVersion: 0.2.0
# Only from 1.30 on does a pod's token name its node.
kubeVersion: ">=1.30.0-0"
keywords: [ospf, load-balancer, routing]
