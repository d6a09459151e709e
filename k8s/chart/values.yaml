# docs/kubernetes.md explains these. Most installations set only image.repository, link, key and pool.

image:
  # No image is published. Build the Containerfile, and name your registry here.
  repository: registry.example/pawl
  # The chart's appVersion by default.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# The link on which each node speaks OSPF, such as eth0, or a pattern such as en*.
link: ""

# ospfv2 carries IPv4, and ospfv3 carries IPv6. ospfv3-ipv4 carries IPv4 over OSPFv3.
protocols: [ospfv2]

# The OSPF key, best given with --set-file. Without one, the chart keeps the key that it has, or makes one.
key: ""

# Prefixes, or ranges such as 198.51.100.10-198.51.100.99, of either family, for the Services of `services.class`.
pool: []

# Put the routes that the nodes learn into their kernels. A default route is never among them.
installRoutes: false

ospf:
  area: 0.0.0.0
  type: broadcast
  helloInterval: 10
  deadInterval: 40
  retransmitInterval: 5
  # With BFD on the neighbors too, they drop a lost node within a second, and not after the dead interval.
  bfd: {enabled: false, interval: 300ms, multiplier: 3, strict: false}
  cost: 10
  # A node comes and goes, so it is never the designated router.
  priority: 0
  # `extended` stops every replay, but the neighbors must speak RFC 7474 too. Under OSPFv3 it locks out a BIRD that restarts.
  authentication: cryptographic
  keyId: 1
  algorithm: hmac-sha-256
  # BIRD and FRR need `rfc2104` for a key of 33 to 64 bytes. Under OSPFv3, BIRD needs it from 31 bytes on.
  keyPreparation: rfc5709

router:
  # False leaves the routers to OspfRouters of your own, or to the ConfigMap pawl-routers.
  create: true
  # Any key of a router file. It is merged over what the values above give.
  configuration: {}

services:
  # Services of this loadBalancerClass get an address from a pool, and are announced.
  class: pawl/ospf
  # Services with this label are announced with the address that another allocator gave them.
  label: pawl/announce=true

# Also announce each node's pod ranges.
podRanges: false

# The nodes that get an edge, a silo and a router.
nodeSelector: {}
tolerations: [{operator: Exists}]

secrets:
  # False leaves the certificates, Redis's password and the keys to k8s/secrets.sh. Tools that only render the chart need that.
  create: true
  # A Secret of your own with the OSPF keys, in place of `key`. The chart's router reads its entry uplink-1.key.
  existingKeys: ""
  # Further entries of the Secret pawl-keys, for `secret-file` in router.configuration.
  extraKeys: {}

edge:
  # On each node's own address, for probes and metrics. After a change, delete the old edges' pods: a rollout cannot replace them.
  port: 9474
  # Far more CPU than it uses when idle: on a busy node the request is its share, and it needs that while it takes over.
  resources:
    requests: {cpu: 100m, memory: 96Mi}
    limits: {memory: 512Mi}

silo:
  # A silo on each node, which runs that node's router. No node then depends on another, nor on Redis, to keep routing.
  perNode: true
  # Silos as a Deployment, with an autoscaler. Without perNode they run every router, and need redis.replicas: 3 or redis.external.
  deployment:
    enabled: false
    minReplicas: 3
    maxReplicas: 12
    # Above 0, also scale by this many interfaces for each silo. That needs an adapter for the custom metrics API.
    interfacesPerSilo: 0
  extraArgs: []
  extraEnv: []
  # No CPU limit: a throttled silo is late with its Hellos.
  resources:
    requests: {cpu: 100m, memory: 256Mi}
    limits: {memory: 1Gi}

redis:
  image: docker.io/library/redis:7.2-bookworm
  # 1, or 3 under Sentinel on three nodes.
  replicas: 1
  # The cluster's default by default. Its volumes must honour fsync.
  storageClass: ""
  storage: 2Gi
  resources:
    requests: {cpu: 100m, memory: 128Mi}
    limits: {memory: 1Gi}
  # A Redis of your own, in place of the chart's.
  external:
    # HOST:PORT or [IPV6]:PORT; with `sentinel`, each Sentinel's.
    addresses: []
    # The master's name in Sentinel.
    sentinel: ""
    # A Secret with the entry `password`.
    passwordSecret: pawl-redis

networkPolicy:
  enabled: true
  apiServerPorts: [443, 6443]

monitoring:
  # These two need the Prometheus Operator. Label Prometheus's namespace pawl/monitoring=true, or the network policy shuts it out.
  serviceMonitor: false
  prometheusRule: false
  # A ConfigMap for Grafana's sidecar.
  dashboard: false
  # For the three of them, such as the label by which Prometheus selects.
  labels: {}
