# A normal area with a range. Core sees 10.1.0.0/16 for all of area 1, and border discards the unused rest of it.
#
#   core --- area 0 --- border --- area 1 --- inner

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
        ranges: [{prefix: 10.1.0.0/16}]
        interfaces: {eth1: *cable}
  inner:
    router-id: 10.255.0.3
    loopback: [10.1.7.1/32, 10.1.8.1/32]
    areas:
      1:
        interfaces: {lo: {passive: true}, eth1: *cable}

links:
  core-border: {core/eth0: 10.0.0.1/24, border/eth0: 10.0.0.2/24}
  border-inner: {border/eth1: 10.1.0.2/24, inner/eth1: 10.1.0.3/24}
