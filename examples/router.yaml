# One router. docs/configuration.md describes every setting.
#
#   pawl keys generate --out examples/backbone-1.key    # and copy it to the other routers
#   pawl check examples/router.yaml
#   sudo pawl run examples/router.yaml

router-id: 10.255.0.1
name: core-1

key-chains:
  backbone:
    - id: 1
      algorithm: hmac-sha-256
      secret-file: backbone-1.key

# RFC 7474. Beside BIRD or FRR, which lack it, use `mode: cryptographic`.
authentication: {mode: extended, key-chain: backbone}

areas:
  0.0.0.0:
    interfaces:
      lo: {passive: true}
      eth0: {type: point-to-point, hello-interval: 1}
      eth1: {cost: 20, priority: 10}
