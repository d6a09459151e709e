# The lab that `pawl lab` runs when it is given no file.
#
#          +--- north ---+
#   west --+             +== LAN ==+ east
#          +--- south ---+
#
# West reaches east over two paths of equal cost. Each router runs OSPFv2 for IPv4 and OSPFv3 for IPv6.
# Every packet is signed, under RFC 7474 and RFC 7166.

key-chains:
  lab:
    - {id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab}
authentication: {mode: extended, key-chain: lab}
protocols: [ospfv2, ospfv3]

routers:
  west:
    router-id: 10.255.0.1
    loopback: [10.255.0.1, 2001:db8::1]
    areas: &areas
      0:
        interfaces:
          lo: {passive: true}
          eth*: {type: point-to-point, hello-interval: 1, retransmit-interval: 1}
          lan*: {hello-interval: 1, dead-interval: 3, retransmit-interval: 1}
  north: {router-id: 10.255.0.2, loopback: [10.255.0.2, 2001:db8::2], areas: *areas}
  south: {router-id: 10.255.0.3, loopback: [10.255.0.3, 2001:db8::3], areas: *areas}
  east: {router-id: 10.255.0.4, loopback: [10.255.0.4, 2001:db8::4], areas: *areas}

links:
  # OSPFv3 speaks from link-local addresses, so a link needs no IPv6 prefix.
  west-north: {west/eth0: 10.0.1.1/24, north/eth0: 10.0.1.2/24}
  west-south: {west/eth1: 10.0.2.1/24, south/eth0: 10.0.2.3/24}
  lan:
    north/lan0: [10.0.3.2/24, 2001:db8:3::2/64]
    south/lan0: [10.0.3.3/24, 2001:db8:3::3/64]
    east/lan0: [10.0.3.4/24, 2001:db8:3::4/64]
