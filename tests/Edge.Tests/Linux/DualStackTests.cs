using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Edge.Linux;
using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Tests.Linux;

/// <summary>What only IPv6 has, and IPv6 beside IPv4. Addresses stand for themselves here.</summary>
public sealed class DualStackTests() : TableFixture(IpFamily.Ipv4)
{
    private const string Six = "2001:db8:1::/48";

    private static readonly KernelSettings Ospfv3 = new() { Instance = RoutingProtocol.Ospfv3 };

    [Theory]
    [InlineData(254u)]
    [InlineData(254u + 2048)] // Its IPv6 ids are those that IPv4 has in the main table.
    public async Task Three_instances_keep_their_routes_and_nexthops_apart_across_a_restart(uint ipv6Table)
    {
        KernelSettings[] others = [Ospfv3 with { Table = ipv6Table }, new(Metric: 111) { Instance = RoutingProtocol.Ospfv3Ipv4 }];
        var tables = Array.ConvertAll(others, Network.OpenTable);
        await Apply([Group(1, A)], [Route(P1, 1)]);
        await tables[0].Apply(Whole(Six, Hop("a", "fe80::2"), Hop("b", "fe80::2")));
        await tables[1].Apply(Whole(P1, B));
        var nexthops = Host.NexthopIds();

        await StartAnotherProcess();
        tables = Array.ConvertAll(others, Network.OpenTable);
        await Apply([Group(1, A)], [Route(P1, 1)], restart: true, sweep: true);
        await tables[0].Apply(Whole(Six, Hop("a", "fe80::2"), Hop("b", "fe80::2")));
        await tables[1].Apply(Whole(P1, B));

        Assert.Equal(
            [$"{P1} {ViaA}", $"{P1} {ViaB}", $"{Six} via fe80::2 dev a via fe80::2 dev b"], Host.Routes("table all proto ospf"));
        Assert.Equal(nexthops, Host.NexthopIds());
        Assert.DoesNotContain("onlink", string.Concat(Host.Show("nexthop")));

        // Once this conflict shows, the table has compared its routes with the others.
        await tables[1].Apply(new(false, [], [Route(P2, 1)], [], false));
        Host.Ip($"route add {P2} {ViaA}");
        await ConflictsBecome(tables[1], $"{P2} Hidden");
    }

    [Fact]
    public async Task Routes_of_the_host_are_conflicts_by_link_and_gateway_and_only_some_are_redistributed()
    {
        var follower = new RouteFollower(Network, IpFamily.Ipv6);
        var table = Network.OpenTable(Ospfv3);
        string[] prefixes = ["::/0", Six, "2001:db8:2::/48"];
        await table.Apply(new(true, [Group(1, Hop("a", "fe80::2"))], [.. prefixes.Select(prefix => Route(prefix, 1))], [], true));

        Host.Ip(
            "address add 2001:db8:a::1/64 dev a nodad", "route add 2001:db8:b::/64 dev b proto ra", "route add fe80:0:0:1::/64 dev a",
            "route add ff05::/16 dev a", $"route add {P1} {ViaA}", "route add ::/0 via fe80::9 dev b proto ra",
            $"route add {Six} via fe80::2 dev a metric 5", "route add 2001:db8:2::/48 via fe80::2 dev b metric 5",
            "route add unreachable 2001:db8:3::/48", "route add 2001:db8:4::/48 nexthop via fe80::2 dev a nexthop via fe80::2 dev b");

        await ConflictsBecome(table, "::/0 Displacing", $"{Six} Duplicate", "2001:db8:2::/48 Hidden");
        await TestNamespace.Eventually(() =>
            Assert.Equal([.. prefixes, "2001:db8:3::/48", "2001:db8:4::/48"], follower.Routes.Select(route => $"{route.Prefix}")));
        var seen = follower.Routes;
        Assert.Equal((9, IpAddress.Parse("fe80::9")), (seen[0].Path!.Protocol, seen[0].Path!.Gateway));
        Assert.Equal((seen[0].Path!.LinkIndex, 0), (seen[2].Path!.LinkIndex, seen[4].Path!.LinkIndex));
    }

    [Fact]
    public async Task An_ipv6_route_waits_for_its_source_address_and_drops_a_next_hop_that_is_avoided()
    {
        var table = Network.OpenTable(Ospfv3 with { SourceAddress = IpAddress.Parse("2001:db8::1") });
        await table.Apply(Whole(Six, Hop("a", "fe80::2"), Hop("b", "fe80::2")));
        Assert.Contains("Invalid source address", table.Trouble);

        Host.Ip("link set lo up", "address add 2001:db8::1/128 dev lo");
        await TestNamespace.Eventually(() => Assert.Null(table.Trouble));
        Assert.Equal("2001:db8::1", (string?)Host.Show("route get 2001:db8:1::9")[0]["prefsrc"]);

        Network.Avoid(new HashSet<(int, IpAddress)> { ((int)Host.Show("link show dev a")[0]["ifindex"]!, IpAddress.Parse("fe80::2")) });
        await TestNamespace.Eventually(() => Assert.Equal([$"{Six} via fe80::2 dev b"], Host.Routes("table all proto ospf")));
    }

    [Fact]
    public async Task A_host_without_ipv6_routes_ipv4_and_says_why_it_opens_no_ipv6_socket()
    {
        Host.Sysctl("ipv6/conf/all/disable_ipv6=1");
        await using var network = LinuxNetwork.Open(NullLogger.Instance, (domain, protocol) =>
            domain == Libc.AfInet6 ? throw Errno.Failure("open a socket", Errno.FamilyNotSupported) : Host.CreateSocket(domain, protocol));
        Link link = null!;
        network.Watch(links => link = links.Single(candidate => candidate.Name == "a"));

        network.Open(link, IpFamily.Ipv4, _ => { });
        await network.OpenTable(new(Metric: 111)).Apply(Whole(P1, A));

        Assert.Equal((1, 0), (link.Addresses.Count, link.Ipv6Addresses.Count));
        Assert.Equal([$"{P1} {ViaA}"], Host.Routes("proto ospf"));
        Assert.Contains("has no IPv6", Assert.Throws<IOException>(() => network.Open(link, IpFamily.Ipv6, _ => { })).Message);
    }

    [Fact]
    public void The_ids_of_the_default_ipv6_table_never_change() => Assert.Equal(0xDDB0_0000, NexthopBlock.For(Ospfv3).First);

    private static Task ConflictsBecome(IForwardingTable table, params string[] expected)
    {
        string[] seen = [];
        table.WatchConflicts(conflicts => seen = [.. conflicts.Select(conflict => $"{conflict.Prefix} {conflict.Kind}")]);
        return TestNamespace.Eventually(() => Assert.Equal(expected, seen));
    }

    private ForwardingChanges Whole(string prefix, params NextHop[] hops) => new(true, [Group(1, hops)], [Route(prefix, 1)], [], true);
}
