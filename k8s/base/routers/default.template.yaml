# Every node without the label pawl/template gets this router. See docs/kubernetes.md.
router-id: ${node.router-id}
name: ${node.name}

key-chains:
  uplink:
    - {id: 1, algorithm: hmac-sha-256, secret-file: uplink-1.key}   # an entry of the Secret pawl-keys

# `extended` stops every replay, but the neighbors must speak RFC 7474 too.
authentication: {mode: cryptographic, key-chain: uplink}

areas:
  0.0.0.0:
    interfaces:
      ${node.name}/eth0:
        priority: 0         # a node comes and goes, so it is never the designated router
        hello-interval: 10
        dead-interval: 40

# A neighbor's default route must not displace the node's own.
kernel:
  filter:
    - {deny: 0.0.0.0/0, max-length: 0}
