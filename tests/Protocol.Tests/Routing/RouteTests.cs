using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routing;

/// <summary>A router with a link to each of two others, and a speaker behind each of those. Every link costs 10.</summary>
public class RouteTests
{
    private static readonly Prefix Prefix = Prefix.Parse("192.0.2.0/24");

    private readonly Network _network = new();
    private readonly SimulatedRouter _root;
    private readonly Speaker _left;
    private readonly Speaker _right;
    private readonly NextHop _toLeft;
    private readonly NextHop _toRight;

    public RouteTests()
    {
        _root = _network.AddRouter();
        (_toLeft, _toRight) = (Hop(_network.Link(_root, _network.AddRouter())), Hop(_network.Link(_root, _network.AddRouter())));
        (_left, _right) = (_network.AddSpeaker(_network.Routers[1]), _network.AddSpeaker(_network.Routers[2]));
    }

    [Fact]
    public void Equal_paths_over_cables_and_a_lan_are_all_installed()
    {
        var far = _network.Routers[1];
        var (parallel, lan) = (_network.Link(_root, far), _network.Lan(_root, far));

        AssertRoute(far.Loopback, RouteType.IntraArea, 10, _toLeft, Hop(parallel), Hop(lan));
    }

    [Fact]
    public void Of_more_than_64_equal_paths_those_with_the_lowest_addresses_are_installed()
    {
        var far = _network.Routers[1];
        NextHop[] hops = [_toLeft, .. Enumerable.Range(0, 63).Select(_ => Hop(_network.Link(_root, far)))];
        AssertRoute(far.Loopback, RouteType.IntraArea, 10, hops);

        var last = _network.Link(_root, far);
        _network.Run(60);
        Assert.Equal(hops, _root.Kernel.Routes[far.Loopback]);
        Assert.Equal(_root.Kernel.Routes.Count(route => route.Value.Count == 64), _root.Core.Statistics.FullRoutes);
        Assert.NotEqual(0, _root.Core.Statistics.FullRoutes);

        _network.Segments[0].IsCut = true;
        AssertRoute(far.Loopback, RouteType.IntraArea, 10, [.. hops[1..], Hop(last)]);

        last.IsCut = true;
        AssertRoute(far.Loopback, RouteType.IntraArea, 10, hops[1..]);
        Assert.Equal(0, _root.Core.Statistics.FullRoutes);
    }

    [Fact]
    public void A_link_that_only_one_end_advertises_is_not_used()
    {
        var stranger = new RouterId(9);
        RouterLink[] links = [new(RouterLinkType.PointToPoint, new(_root.Id.Value), default, 1), RouterLink.Stub(Prefix, 1)];
        _left.Advertise(LsaKey.OfRouter(stranger), RouterLsa.Body(RouterBits.None, links));
        _network.Converge();
        Assert.Null(_root.RouteTo(Prefix));

        _left.Advertise(LsaKey.OfRouter(_left.Owner), RouterLsa.Body(RouterBits.None, [RouterLink.Stub(Prefix, 1)]));
        _network.Run(5);

        Assert.Null(_root.RouteTo(Prefix));
    }

    [Fact]
    public void A_type_1_external_adds_the_way_to_its_router_and_beats_any_of_type_2()
    {
        _left.External(Prefix, 500, type2: false);
        _right.External(Prefix, 1);

        AssertRoute(Prefix, RouteType.External1, 520, _toLeft);
    }

    [Fact]
    public void Among_type_2_externals_the_metric_decides_then_the_distance_and_a_tie_keeps_both()
    {
        _left.External(Prefix, 5);
        _right.External(Prefix, 5);
        AssertRoute(Prefix, RouteType.External2, 5, _toLeft, _toRight);

        _left.Peer.Settings = _left.Peer.Settings with { Cost = 1000 };
        AssertRoute(Prefix, RouteType.External2, 5, _toRight);

        _left.External(Prefix, 4);
        AssertRoute(Prefix, RouteType.External2, 4, _toLeft);
    }

    [Fact]
    public void A_forwarding_address_is_followed_instead_of_the_boundary_router()
    {
        _left.External(Prefix, 1, type2: false, forwarding: _right.Address);

        AssertRoute(Prefix, RouteType.External1, 21, _toRight);
    }

    [Fact]
    public void A_forwarding_address_on_an_attached_network_is_the_gateway()
    {
        var gateway = new Ipv4Address(_toRight.Address.ToIpv4().Value + 50);
        _left.External(Prefix, 1, forwarding: gateway);

        AssertRoute(Prefix, RouteType.External2, 1, _toRight with { Address = gateway });
    }

    [Fact]
    public void An_external_is_unusable_at_an_infinite_metric_from_an_unknown_router_or_through_another_external()
    {
        _right.External(Prefix.Parse("198.51.100.0/24"), 1);
        _right.External(Prefix, Lsa.Unreachable);
        _left.External(Prefix, 1, from: new(9));
        _left.External(Prefix, 1, forwarding: Ipv4Address.Parse("198.51.100.1"));

        _network.Converge();

        Assert.Null(_root.RouteTo(Prefix));
    }

    [Fact]
    public void A_summary_beats_an_external_and_leads_to_a_boundary_router_in_another_area()
    {
        _right.BoundaryRouter(new(9), 100);
        _right.External(Prefix, 1, type2: false, from: new(9));
        AssertRoute(Prefix, RouteType.External1, 121, _toRight);

        _left.Summary(Prefix, 900);
        AssertRoute(Prefix, RouteType.InterArea, 920, _toLeft);
    }

    [Fact]
    public void A_new_way_to_a_boundary_router_moves_its_externals_without_rewriting_them()
    {
        for (var i = 0u; i < 200; i++)
            _left.External(new(new(0x6400_0000 + (i << 8)), 24), 1);
        _left.External(Prefix, 1);
        _network.Link(_network.Routers[1], _network.Routers[2]);
        _network.Converge();
        var writes = _root.Kernel.RouteWrites;

        _root.Ports[0].Segment.HasCarrier = false;

        AssertRoute(Prefix, RouteType.External2, 1, _toRight);
        Assert.InRange(_root.Kernel.RouteWrites - writes, 0, 10);
    }

    private static NextHop Hop(Segment segment) => new(segment.Name, segment.Stations[1].Address);

    private void AssertRoute(Prefix prefix, RouteType type, uint cost, params NextHop[] hops)
    {
        _network.Converge();
        var route = Assert.IsType<Route>(_root.RouteTo(prefix));
        Assert.Equal((type, cost), (route.Type, route.Cost));
        Assert.Equal(hops, _root.Kernel.Routes[prefix]);
    }
}
