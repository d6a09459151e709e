namespace Pawl.Interop.Tests.Migrating;

/// <summary>The networks of the round trip.</summary>
public static class Networks
{
    private static readonly Keying Md5 = Keying.Named("md5");
    private static readonly LinkOptions CalmBfd = new() { Bfd = new(900, 10) };
    private static readonly Policy Nssa = new() { Areas = [new("0.0.0.7", "nssa")] };
    private static readonly Policy BehindVirtualLink = new() { VirtualLinks = [new("10.255.0.1", false, Md5) { Area = "0.0.0.1" }] };
    private static readonly Policy WithExternals = new() { Externals = [new("172.16.8.0/24", Type: 1), new("172.16.9.0/24", Tag: 13)] };

    public static Network[] OfFrr { get; } =
    [
        new("frr-networks", new(1, 1, 2), new(2, 1, 3) { IsBroadcast = true }, new(3, 2, 3))
        {
            Host = ["address add 192.168.99.1/24 dev lan0"],
            Shows = ["router 10.255.0.1: stubnet 192.168.10.0/24 metric 10", "router 10.255.0.1: network 10.0.2.0/24 metric 40"],
            IsFromTerminal = true,
        },
        new("frr-md5", new(1, 1, 2) { Keying = Md5 }, new(2, 1, 3) { Keying = Keying.Named("simple") }, new(3, 1, 4) { Area = "0.0.0.5" })
        {
            Shows = ["stubnet 10.255.0.1/32 metric 3", "node 4: 10.255.0.2/32 via", "node 4: 10.255.0.3/32 via"],
        },
        new("frr-areas", new(1, 1, 2), new(2, 1, 3) { Area = "0.0.0.1" }, new(3, 1, 4) { Area = "0.0.0.2" })
        {
            Policies = { [3] = new() { Areas = [new("0.0.0.1", "stub")] }, [4] = new() { Areas = [new("0.0.0.2", "stub")] } },
            Shows = ["xnetwork 0.0.0.0/0 metric 25", "xnetwork 10.255.0.2/31 metric 77", "node 2: 10.255.0.4/32 via"],

            // FRR 8.4.4 sends a range into an area that is to have no summaries.
            MayDiffer = ["node 4: 10.255.0.2/31", "area 0.0.0.2 router 10.255.0.1: xnetwork 10.255.0.2/31"],
        },
        new("frr-route-maps", new Wire(1, 1, 2, 3))
        {
            Host = ["address add 192.168.11.1/24 dev lan0"],
            Shows =
            [
                "external 172.16.2.0/24 metric2 40 via 10.0.1.9", "external 10.255.0.1/32 metric 1", "node 3: 192.168.10.0/24 via",
                "node 1: 172.19.0.0/16 via 100.64.0.1 lan0",
            ],
        },
        new("frr-default", new Wire(1, 1, 2, 3))
        {
            Host =
            [
                "route add default via 10.0.1.9", "route add 198.51.100.0/25 via 10.0.1.8", "route add blackhole 198.51.100.128/25",
                "route add 198.51.7.0/24 via 192.168.10.9", "route add blackhole 203.0.113.0/24",
            ],
            Shows = ["external 0.0.0.0/0 metric2 10 via 10.0.1.9", "node 2: 198.51.100.0/25 via 10.0.1.8"],
        },
        new("frr-nssa-border", new(1, 1, 2), new(2, 1, 3) { Area = "0.0.0.7" })
        {
            // FRR 8.4.4 translates every metric to 20, where RFC 3101 §3.2 and Pawl keep it.
            Policies = { [3] = Nssa with { Externals = [.. WithExternals.Externals.Select(route => route with { Metric = 20 })] } },
            Shows = ["xnetwork 0.0.0.0/0 metric 9", "node 2: 172.16.9.0/24 via"],
        },
        new("frr-nssa-inside", new(2, 2, 3), new(1, 1, 2) { Area = "0.0.0.7" })
        {
            Policies = { [2] = Nssa },
            Shows = ["node 3: 172.20.2.0/24 via", "node 1: 0.0.0.0/0 via"],
        },
        new("frr-virtual-link", new(3, 2, 4), new(1, 1, 2) { Area = "0.0.0.1", IsBroadcast = true }, new(2, 1, 3) { Area = "0.0.0.2" })
        {
            Policies = { [2] = BehindVirtualLink },
            Shows = ["router 10.255.0.1: vlink 10.255.0.2 metric 10", "node 3: 10.255.0.4/32 via"],

            // FRR 8.4.4 sent no ASBR-summaries over the virtual link. Pawl does, as BIRD does in bird-virtual-link.
            MayDiffer = ["area 0.0.0.0 router 10.255.0.1: xrouter"],
        },
        new("frr-dual-stack", new(1, 1, 2) { Keying = Md5 }, new(2, 1, 3) { IsBroadcast = true }, new(3, 2, 3))
        {
            Protocols = Protocols.DualStack,
            Shows = ["external 2001:db8:2::/48 metric2 60", "external 192.168.10.0/24 metric2 20", "node 1: fd00:a:ff::2/128 via"],
            IsFromTerminal = true,
        },
        new("frr-ospf6-areas", new(1, 1, 2), new(2, 1, 3) { Area = "0.0.0.1" })
        {
            Protocols = Protocols.V3,
            Policies = { [3] = new() { Areas = [new("0.0.0.1", "stub")] } },
            Shows = ["xnetwork fd00:c0:a8::/48", "external ::/0 metric 12", "node 2: fd00:a:ff::3/128 via"],
        },
        new("frr-daemons", new(1, 1, 2), new(2, 1, 3), new(3, 2, 4), new(4, 3, 4))
        {
            Host = ["address add 192.168.30.1/24 dev lan0"],
            Policies = { [4] = WithExternals },
            Shows = ["external 172.21.0.0/16 metric2 20 tag 00000015", "node 1: 172.16.8.0/24 via 10.0.1.2 eth1, 10.0.2.3 eth2"],
        },
        new("frr-bfd", new(1, 1, 2) { Options = CalmBfd }, new(2, 1, 3) { IsBroadcast = true }, new(3, 2, 3))
        {
            Shows = ["router 10.255.0.1: router 10.255.0.2 metric 65535", "node 2: bfd 10.0.1.1 eth1 Up 0.900 9.000"],
        },
    ];

    public static Network[] OfBird { get; } =
    [
        new("bird-plain", new(1, 1, 2), new(2, 1, 3) { Medium = Medium.Tunnel }, new(3, 2, 3))
        {
            Host = ["address add 10.7.7.1/24 dev lo", "address add 10.8.8.8/32 dev lan0"],
            Shows = ["stubnet 10.7.7.0/24 metric 7", "stubnet 10.8.8.8/32 metric 0", "router 10.255.0.1: router 10.255.0.3 metric 10"],
        },
        new(
            "bird-keys",
            new(1, 1, 2) { Keying = Keying.Cryptographic(new TestKey(7, Secret: "forty-characters-are-more-than-a-digest!")) },
            new(2, 1, 3) { Keying = Keying.Named("simple") },
            new(3, 1, 4) { Keying = Keying.Cryptographic(new TestKey(1, Algorithm.Md5)), Options = new() { TtlSecurity = true } })
        {
            Shows = ["node 4: 10.255.0.2/32 via", "node 4: 10.255.0.3/32 via"],
        },
        new("bird-areas", new(1, 1, 2), new(2, 1, 3) { Area = "0.0.0.1" }, new(3, 1, 4) { Area = "0.0.0.2" })
        {
            Policies = { [3] = new() { Areas = [new("0.0.0.1", "stub")] }, [4] = new() { Areas = [new("0.0.0.2", "stub")] } },
            Shows = ["xnetwork 0.0.0.0/0 metric 1000", "xnetwork 0.0.0.0/0 metric 50", "node 4: 10.255.0.0/24 via"],

            // BIRD installs no discard route for a range. The import says so.
            MayDiffer = ["node 1: 10.255.0.0/24 drops"],
        },
        new("bird-filters", new Wire(1, 1, 2, 3))
        {
            Host = ["address add 192.168.11.1/24 dev lan0"],
            Shows = ["external 10.255.0.1/32 metric 101 tag 00000009", "external 172.16.1.0/24 metric2 10000 via 10.0.1.9"],
        },
        new("bird-learn", new Wire(1, 1, 2, 3))
        {
            Host =
            [
                "route add default via 10.0.1.9", "route add 198.51.100.0/24 via 192.168.10.9 proto static",
                "route add 203.0.113.0/24 via 192.168.10.9 proto dhcp",
            ],
            Policies = { [2] = WithExternals },
            Shows = ["external 0.0.0.0/0 metric2 5 via 10.0.1.9", "node 1: 172.16.8.0/24 via 10.0.1.2 eth1 metric 64 from 10.255.0.1"],
        },
        new("bird-nssa-border", new(1, 1, 2), new(2, 1, 3) { Area = "0.0.0.7" })
        {
            Policies = { [3] = Nssa with { Externals = WithExternals.Externals } },
            Shows = ["nssa-ext 0.0.0.0/0 metric2 30", "node 2: 172.16.8.0/24 via", "node 2: 192.0.2.0/24 via"],
        },
        new("bird-nssa-inside", new(2, 2, 3), new(1, 1, 2) { Area = "0.0.0.7" })
        {
            Protocols = Protocols.DualStack,
            Policies = { [2] = Nssa },
            Shows = ["node 3: 192.0.2.0/24 via", "node 3: 2001:db8:7::/48 via"],
        },
        new(
            "bird-nbma",
            new(1, 1, 2, 3) { Options = Calling("nbma", "10.0.1.1", "10.0.1.2", "10.0.1.3"), Ineligible = 3 },
            new(2, 1, 4) { Options = Calling("point-to-multipoint", "10.0.2.1") })
        {
            Shows = ["node 4: 10.255.0.3/32 via", "router 10.255.0.1: router 10.255.0.4 metric 40"],
        },
        new("bird-includes", new(1, 1, 2), new(2, 1, 3) { IsBroadcast = true }, new(3, 2, 3))
        {
            Protocols = Protocols.DualStack,
            Host = ["address add fe80::1/64 dev lo"],
            Shows = ["external 10.0.2.0/24 metric2 10000", "node 2: fd00:c0:a8:a::/64 via", "node 3: fd00:a:ff::1/128 via"],
        },
        new("bird-ipv4-over-v3", new Wire(1, 1, 2) { Keying = Keying.Cryptographic() })
        {
            Protocols = Protocols.BothOfV3,
            Shows = ["stubnet 192.168.10.0/24 metric 4", "stubnet fd00:c0:a8:a::/64 metric 6", "node 1: fd00:a:ff::2/128 via"],

            // The route is the same, and its kernel metric is one higher. The import says so.
            MayDiffer = ["node 1: 10.255.0.2/32 via 10.0.1.2 eth1 metric 3"],
        },
        new("bird-virtual-link", new(3, 2, 4), new(1, 1, 2) { Area = "0.0.0.1", IsBroadcast = true }, new(2, 1, 3) { Area = "0.0.0.2" })
        {
            Policies = { [2] = BehindVirtualLink },
            Shows = ["xnetwork 10.0.2.0/24 metric 8", "node 3: 10.255.0.4/32 via"],
        },
        new(
            "bird-bfd",
            new(1, 1, 2) { Options = CalmBfd with { InstanceId = 5 } },
            new(3, 1, 2) { Options = new() { InstanceId = 5 } })
        {
            Shows = ["node 2: bfd 10.0.1.1 eth1 Up 0.900 9.000", "node 1: 10.255.0.2/32 via 10.0.1.2 eth1 metric 32"],
        },
    ];

    /// <summary>Node 3 is never eligible.</summary>
    private static LinkOptions Calling(string type, params string[] neighbors) => new()
    {
        Type = type,
        PollInterval = 2,
        Neighbors = [.. neighbors.Select(address => new ListedNeighbor(IpAddress.Parse(address), type == "nbma" && address[^1] != '3'))],
    };
}
