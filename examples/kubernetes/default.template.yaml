router-id: ${node.router-id}
name: ${node.name}

key-chains:
  uplink:
    - {id: 1, algorithm: hmac-sha-256, secret-file: uplink-1.key}
authentication: {mode: cryptographic, key-chain: uplink}

areas:
  0.0.0.0:
    interfaces:
      ${node.name}/lo: {passive: true}
      ${node.name}/eth1:
        priority: 0
        hello-interval: 1
        dead-interval: 4
        retransmit-interval: 2

# Whatever Kubernetes says, nothing else is announced.
redistribute:
  announced:
    filter:
      - {permit: 198.51.100.0/24}
      - {permit: 10.244.0.0/16, max-length: 24}

# A neighbor's default route must not displace the node's own.
kernel:
  filter:
    - {deny: 0.0.0.0/0, max-length: 0}
