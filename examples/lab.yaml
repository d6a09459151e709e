# The lab that `pawl lab` runs when it is given no file.
#
#          +--- north ---+
#   west --+             +== LAN ==+ east
#          +--- south ---+
#
# West reaches east over two paths of equal cost. Every packet is signed under RFC 7474.

key-chains:
  lab:
    - {id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab}
authentication: {mode: extended, key-chain: lab}

routers:
  west:
    router-id: 10.255.0.1
    areas: &areas
      0:
        interfaces:
          lo: {passive: true}
          eth*: {type: point-to-point, hello-interval: 1, retransmit-interval: 1}
          lan*: {hello-interval: 1, dead-interval: 3, retransmit-interval: 1}
  north: {router-id: 10.255.0.2, areas: *areas}
  south: {router-id: 10.255.0.3, areas: *areas}
  east: {router-id: 10.255.0.4, areas: *areas}

links:
  west-north: {west/eth0: 10.0.1.1/24, north/eth0: 10.0.1.2/24}
  west-south: {west/eth1: 10.0.2.1/24, south/eth0: 10.0.2.3/24}
  lan: {north/lan0: 10.0.3.2/24, south/lan0: 10.0.3.3/24, east/lan0: 10.0.3.4/24}
