# A stub area without summaries. Inner gets nothing from outside but a default route.
#
#   core --- area 0 --- border --- area 1 (stub) --- inner

key-chains:
  lab:
    - {id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab}
authentication: {mode: extended, key-chain: lab}

routers:
  core:
    router-id: 10.255.0.1
    static-routes: [{prefix: 192.0.2.0/24}]
    areas:
      0: &backbone
        interfaces:
          lo: {passive: true}
          eth0: &cable {type: point-to-point, hello-interval: 1, retransmit-interval: 1}
  border:
    router-id: 10.255.0.2
    areas:
      0: *backbone
      1:
        type: stub
        summaries: false
        interfaces: {eth1: *cable}
  inner:
    router-id: 10.255.0.3
    areas:
      1:
        type: stub
        interfaces: {lo: {passive: true}, eth1: *cable}

links:
  core-border: {core/eth0: 10.0.0.1/24, border/eth0: 10.0.0.2/24}
  border-inner: {border/eth1: 10.1.0.2/24, inner/eth1: 10.1.0.3/24}
