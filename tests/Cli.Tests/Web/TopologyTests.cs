using Pawl.Management.Web;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.V2;

namespace Pawl.Cli.Tests.Web;

public sealed class TopologyTests
{
    private static readonly Ipv4Address Lan = Ipv4Address.Parse("10.0.9.2");

    [Fact]
    public void A_router_is_reachable_over_links_and_networks_that_both_ends_name()
    {
        var topology = Topology.Of(new(1), [Router(1, To(2)), Router(2, To(1), OnLan), Router(3, OnLan), Router(4, OnLan), Network(2, 3)]);

        Assert.Equal([true, true, true, false], topology.Routers.Select(router => router.Reachable));
        Assert.Equal(new RouterId(4), Assert.Single(topology.Links, link => !link.TwoWay).From);
        Assert.Equal("10.0.9.0/24", Assert.Single(topology.Networks).Prefix.ToString());
    }

    [Fact]
    public void The_lsa_that_a_dead_router_left_behind_is_drawn_as_unreachable_until_it_is_flushed()
    {
        var dead = Router(2, To(1));
        var before = Topology.Of(new(1), [Router(1), dead]);
        var after = Topology.Of(new(1), [Router(1), dead with { Lsa = dead.Lsa.AgedBy(LsaHeader.MaxAge) }]);

        Assert.False(before.Routers[1].Reachable);
        Assert.False(Assert.Single(before.Links).TwoWay);
        Assert.Single(after.Routers);
        Assert.Empty(after.Links);
    }

    [Fact]
    public void A_border_router_is_one_node_and_a_link_does_not_count_in_another_area()
    {
        var (other, stub) = (new Protocol.Flooding.Scope(new AreaId(7)), RouterLink.Stub(Prefix.Parse("192.0.2.0/24"), 1));
        var topology = Topology.Of(
            new(1), [Router(1, To(2)), Router(1, stub) with { Scope = other }, Router(2, To(1)) with { Scope = other }]);

        Assert.Equal([new(0), new(7)], topology.Routers[0].Areas);
        Assert.Equal("192.0.2.0/24", Assert.Single(topology.Routers[0].Prefixes).ToString());
        Assert.DoesNotContain(topology.Links, link => link.TwoWay);
    }

    [Fact]
    public void A_network_that_no_router_names_is_left_out() => Assert.Empty(Topology.Of(new(1), [Router(1), Network(1, 2)]).Networks);

    private static RouterLink OnLan => new(RouterLinkType.Transit, Lan, Lan, 10);

    private static RouterLink To(uint router) => new(RouterLinkType.PointToPoint, new(router), Ipv4Address.Any, 10);

    private static ScopedLsa Router(uint id, params RouterLink[] links) =>
        InBackbone(new(LsaType.Router, new(id), new(id)), RouterLsa.Body(RouterBits.None, links));

    private static ScopedLsa Network(params uint[] attached) => InBackbone(
        new(LsaType.Network, Lan, new(attached[0])),
        NetworkLsa.Body(Ipv4Address.Parse("255.255.255.0"), [.. attached.Select(id => new RouterId(id))]));

    private static ScopedLsa InBackbone(LsaKey key, byte[] body) =>
        new(new(new AreaId(0)), Lsa.Create(key, default, LsaSequence.Initial, body));
}
