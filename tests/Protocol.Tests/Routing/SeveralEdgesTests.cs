using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Tests.Configuration;
using Pawl.Protocol.Tests.Routers;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routing;

/// <summary>The edges a and b each have a cable to the same neighbor. Edge c has only the fabric, on which OSPF does not run.</summary>
public class SeveralEdgesTests
{
    private const string Edges = """
        edges: {a: {fabric-address: 192.168.0.1}, b: {fabric-address: 192.168.0.2}, c: {fabric-address: 192.168.0.3}}

        """;

    private const string Rest = """
        router-id: 10.255.0.1
        authentication: {mode: none}
        areas: {0: {interfaces: {a/eth0: {type: ptp}, b/eth0: {type: ptp}}}}
        """;

    private static readonly RouterId Neighbor = RouterId.Parse("10.255.0.2");
    private static readonly Prefix Far = Prefix.Parse("192.0.2.0/24");

    private readonly Bench _bench = new(Edges + Rest);

    public SeveralEdgesTests()
    {
        _bench.SetLinks("a", Bench.Device("eth0", "10.0.1.1/24"), Fabric(1));
        _bench.SetLinks("b", Bench.Device("eth0", "10.0.2.1/24"), Fabric(2));
        _bench.SetLinks("c", Fabric(3));
        _bench.Adjoin("a/eth0", Neighbor, "10.0.1.2");
        _bench.Adjoin("b/eth0", Neighbor, "10.0.2.2");
        RouterLink[] links = [new(RouterLinkType.PointToPoint, Ipv4Address.Parse("10.255.0.1"), default, 10), RouterLink.Stub(Far, 1)];

        // With this many networks the neighbor has a group of its own.
        var more = Enumerable.Range(0, 64).Select(i => RouterLink.Stub(Prefix.Parse($"198.51.100.{i}/32"), 1));
        _bench.Hear("a/eth0", LsaKey.OfRouter(Neighbor), RouterLsa.Body(RouterBits.None, [.. links, .. more]));
    }

    [Fact]
    public void An_edge_uses_only_its_own_next_hops_and_without_any_crosses_the_fabric()
    {
        Assert.Equal(["a/eth0 10.0.1.2", "b/eth0 10.0.2.2", "c/fab 192.168.0.1, c/fab 192.168.0.2"], Ways(Far));
        var writes = _bench.Kernel("a").RouteWrites;

        _bench.Adjoin("a/eth0", null);

        Assert.Equal(["a/fab 192.168.0.2", "b/eth0 10.0.2.2", "c/fab 192.168.0.2"], Ways(Far));
        Assert.Equal(writes, _bench.Kernel("a").RouteWrites);
    }

    [Fact]
    public void A_subnet_on_one_edge_is_routed_on_the_others()
    {
        Assert.Equal(["none", "b/fab 192.168.0.1", "c/fab 192.168.0.1"], Ways(Prefix.Parse("10.0.1.0/24")));
        Assert.Equal(["a/fab 192.168.0.2", "none", "c/fab 192.168.0.2"], Ways(Prefix.Parse("10.0.2.0/24")));
    }

    [Fact]
    public void Routes_across_the_fabric_go_and_come_with_its_link_and_follow_a_new_address()
    {
        _bench.Adjoin("a/eth0", null);
        _bench.Run();

        _bench.SetLinks("c", Fabric(3) with { IsUp = false });
        Assert.Equal("none", Ways(Far)[2]);
        Assert.Equal((0, 0), (_bench.Kernel("c").Routes.Count, _bench.Kernel("c").UnusedGroups));

        _bench.SetLinks("c", Fabric(3));
        Assert.Equal("c/fab 192.168.0.2", Ways(Far)[2]);

        _bench.Configure(Edges.Replace("192.168.0.2", "192.168.0.22") + Rest);
        Assert.Equal(["a/fab 192.168.0.22", "b/eth0 10.0.2.2", "c/fab 192.168.0.22"], Ways(Far));
    }

    [Theory]
    [InlineData("", "spans 2 edges, which forward to each other through their fabric addresses, and there is none for a, b")]
    [InlineData("edges: {a: {fabric-address: 10.0.0.1}}", "there is none for b")]
    [InlineData("edges: {a: {fabric-address: 10.0.0.1}, b: {}}", "`fabric-address` is missing")]
    [InlineData("edges: {a: {fabric-address: 10.0.0.1}, b: {fabric-address: 10.0.0.1}}", "the same fabric address")]
    [InlineData("edges: {a: {fabric-address: 10.0.0.1}, b: {fabric-address: 10.0.0.2/24}}", "with no length")]
    public void Several_edges_need_a_fabric_address_each(string edges, string words) => Sample.Read($"{edges}\n{Rest}").OnlyError(words);

    private static Link Fabric(int host) => Bench.Device("fab", $"192.168.0.{host}/24");

    private string[] Ways(Prefix prefix)
    {
        _bench.Run();
        return [.. ((string[])["a", "b", "c"]).Select(edge => _bench.Kernel(edge).Routes.TryGetValue(prefix, out var hops)
            ? string.Join(", ", hops.Select(hop => $"{hop.Interface} {hop.Address}"))
            : "none")];
    }
}
