# Area 2 does not touch the backbone. A virtual link across area 1, with a key chain of its own, joins it.
#
#   border --- area 1 --- middle --- area 1 --- remote --- area 2 --- leaf
#      `------------------ virtual link ----------'

key-chains:
  lab:
    - {id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab}
  virtual:
    - {id: 1, algorithm: hmac-sha-512, secret: only-for-this-link}
authentication: {mode: extended, key-chain: lab}

routers:
  border:
    router-id: 10.255.0.1
    areas:
      0:
        interfaces: {lo: {passive: true}}
      1:
        interfaces:
          eth0: &cable {type: point-to-point, hello-interval: 1, retransmit-interval: 1}
        virtual-links:
          10.255.0.3: &virtual
            hello-interval: 1
            retransmit-interval: 1
            authentication: {mode: extended, key-chain: virtual}
  middle:
    router-id: 10.255.0.2
    areas:
      1:
        interfaces: {lo: {passive: true}, eth*: *cable}
  remote:
    router-id: 10.255.0.3
    areas:
      1:
        interfaces: {eth1: *cable}
        virtual-links: {10.255.0.1: *virtual}
      2: &branch
        interfaces: {lo: {passive: true}, eth2: *cable}
  leaf:
    router-id: 10.255.0.4
    areas: {2: *branch}

links:
  border-middle: {border/eth0: 10.1.0.1/24, middle/eth0: 10.1.0.2/24}
  middle-remote: {middle/eth1: 10.1.1.2/24, remote/eth1: 10.1.1.3/24}
  remote-leaf: {remote/eth2: 10.2.0.3/24, leaf/eth2: 10.2.0.4/24}
