using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routing;

/// <summary>A row: core, area 0, border, area 1, middle, area 1, remote, area 2, leaf. A virtual link joins border and remote.</summary>
public class VirtualLinkTests
{
    private static readonly AreaId Transit = new(1);
    private static readonly Prefix External = Prefix.Parse("172.16.1.0/24");

    private Network _network = null!;
    private SimulatedRouter _core = null!;
    private SimulatedRouter _border = null!;
    private SimulatedRouter _middle = null!;
    private SimulatedRouter _remote = null!;
    private SimulatedRouter _leaf = null!;
    private Port _near = null!;
    private Port _far = null!;

    [Theory]
    [InlineData(AuthenticationMode.None)]
    [InlineData(AuthenticationMode.Simple)]
    [InlineData(AuthenticationMode.Cryptographic)]
    [InlineData(AuthenticationMode.Extended)]
    public void A_remote_area_joins_the_backbone_under_the_links_own_keys(AuthenticationMode mode)
    {
        Build(new(), mode);
        _core.Announcements = [new(External, new())];

        Settle();

        Assert.Equal((RouteType.InterArea, 40u), Cost(_core, _leaf.Loopback));
        Assert.Equal((RouteType.IntraArea, 30u), Cost(_remote, _core.Loopback));
        Assert.Contains(External, _leaf.Kernel.Routes);
        Assert.True(new RouterLsa(Own(_border, Transit)).Bits.HasFlag(RouterBits.VirtualLinkEnd));
        Assert.Equal([new(RouterLinkType.Virtual, new(_border.Id.Value), _remote.Ports[0].Address, 20)], Links(_remote));
    }

    [Fact]
    public void Its_packets_are_small_unicasts_that_name_no_mtu_and_no_external_lsa()
    {
        Build(new());
        _core.Announcements = [.. Enumerable.Range(0, 50).Select(i => new Announcement(new(new(0xAC10_0000 + (uint)i), 32), new()))];
        Settle();
        _core.Announcements = [];
        _network.Run(10);

        var segment = _near.Segment;
        Assert.All(segment.Recording.Where(it => it.From == _near), it => Assert.Equal(_remote.Ports[0].Address, it.Datagram.Destination));
        Assert.All(segment.Sent<DatabaseDescription>(_near), sent => Assert.Equal(0, sent.Body.Mtu));
        var keys = segment.Sent<DatabaseDescription>(_near).SelectMany(sent => sent.Body.Headers).Select(header => header.Key)
            .Concat(segment.Sent<LinkStateUpdate>(_near).SelectMany(sent => sent.Body.Lsas).Select(lsa => lsa.Key)).ToList();
        Assert.Contains(keys, key => key.Type == LsaType.Summary);
        Assert.DoesNotContain(keys, key => key.Type == LsaType.External);
    }

    [Fact]
    public void A_prefix_that_is_heard_only_over_it_gets_no_route()
    {
        var range = Prefix.Parse("10.0.0.0/20");
        Build(new());
        _border.SetArea(Transit, area => area with { Ranges = [new(range)] });

        _network.RunUntil(() => _core.RouteTo(range) is not null && _remote.RouteTo(_core.Loopback) is not null
            && _remote.Find(new(LsaType.Summary, range.Address.ToIpv4(), _border.Id)) is not null);
        _network.Run(5);

        Assert.Null(_remote.RouteTo(range));
        Assert.Equal(SelectionResult.NotInTransitArea, Assert.Single(_remote.Core.Explain(range).Candidates).Result);
    }

    [Fact]
    public void An_explanation_has_one_path_over_it_and_marks_it()
    {
        Build(new());
        Settle();

        var own = Assert.Single(Assert.Single(_border.Core.Explain(_leaf.Loopback).Candidates).Paths);
        var others = Assert.Single(Assert.Single(_core.Core.Explain(_leaf.Loopback).Candidates).Paths);

        Assert.Equal([(_middle.Id, true, Transit), (_remote.Id, true, Transit)], Steps(own));
        Assert.Equal([(_border.Id, null, null), (_remote.Id, true, null)], Steps(others));
        Assert.Equal([new(CostKind.Links, 30, _remote.Id), new CostPart(CostKind.Summary, 10, _remote.Id)], others.Costs);

        static (RouterId?, bool?, AreaId?)[] Steps(ExplainedPath path) => [.. path.Steps.Select(it => (it.Router, it.Virtual, it.Transit))];
    }

    [Fact]
    public void Its_cost_follows_the_path_without_a_break_and_it_ends_with_the_path()
    {
        Build(new());
        Settle();
        var changes = _near.Changes.Count();

        _middle.Ports[1].Settings = _middle.Ports[1].Settings with { Cost = 25 };
        _network.RunUntil(() => _core.RouteTo(_leaf.Loopback)?.Cost == 55);
        Assert.Equal(changes, _near.Changes.Count());

        _middle.Ports[1].Segment.HasCarrier = false;
        _network.RunUntil(() => _core.RouteTo(_leaf.Loopback) is null, seconds: 3);
        _middle.Ports[1].Segment.HasCarrier = true;
        Settle();
    }

    [Fact]
    public void Across_an_unnumbered_last_hop_it_goes_to_the_far_ends_loopback()
    {
        Build(new());
        _network.Area = Transit;
        _network.Settings = _network.Settings with { Unnumbered = true };
        _network.Link(_middle, _remote);
        _middle.Ports[1].Segment.HasCarrier = false;

        Settle();

        Assert.Equal(_remote.Loopback.Address, _near.Segment.Sent<Hello>(_near).Last().Packet.Datagram.Destination);
    }

    [Fact]
    public void Its_keys_roll_over_without_a_break()
    {
        Build(new());
        Settle();
        var changes = _near.Changes.Count();

        var rolling = Keying.Of(AuthenticationMode.Extended, "virtual", rollovers: _network.Time.Now + TimeSpan.FromSeconds(10));
        _near.Settings = _far.Settings = _near.Settings with { Authentication = rolling };
        _network.Run(60);

        Assert.Equal((2u, changes), (_near.Status?.Neighbors[0].Status.Proof?.Key.Id.Value, _near.Changes.Count()));
    }

    [Fact]
    public void A_path_that_costs_more_than_a_link_can_leaves_it_down()
    {
        Build(new());
        Settle();

        _middle.IsDrained = true;

        _network.RunUntil(() => _core.RouteTo(_leaf.Loopback) is null && Links(_remote).Count == 0);
    }

    [Fact]
    public void Traffic_leaves_the_transit_area_at_the_nearest_border_router_and_ranges_do_not_hide_it()
    {
        Build(new());
        var other = _network.AddRouter();
        _network.Area = AreaId.Backbone;
        _network.Link(_core, other);
        _network.Area = Transit;
        var shortcut = _network.Link(other, _remote);
        _network.SetArea(AreaId.Backbone, area => area with { Ranges = [new(Prefix.Parse("10.255.0.0/24"))] });
        _core.Announcements = [new(External, new(1, 1))];
        Settle();

        Assert.Equal((RouteType.IntraArea, 20u), Cost(_remote, _core.Loopback));
        Assert.Equal((RouteType.External1, 21u), Cost(_remote, External));
        Assert.Equal([new(shortcut.Name, other[shortcut].Address)], _remote.Kernel.Routes[_core.Loopback]);
        var chosen = _remote.Core.Explain(_core.Loopback).Candidates[0];
        Assert.Equal((other.Id, SelectionResult.Chosen, Transit), (chosen.Advertiser, chosen.Result, chosen.Paths[0].Area));
        Assert.Null(_middle.Find(new(LsaType.Summary, _core.Loopback.Address.ToIpv4(), _remote.Id)));

        other.Ports[0].Settings = other.Ports[0].Settings with { Cost = 100 };

        _network.RunUntil(() => _remote.RouteTo(_core.Loopback)?.Cost == 30);
    }

    [Fact]
    public void A_recording_is_refused_and_so_is_a_packet_of_the_peer_from_a_link_outside_the_transit_area()
    {
        Build(new());
        _network.Area = AreaId.Backbone;
        var direct = _network.Link(_border, _remote);
        Settle();
        var (changes, recording) = (_near.Changes.Count(), _far.Segment.Recording.FindAll(packet => packet.From == _far));
        var elsewhere = direct.Recording.First(packet => packet.From.Owner == _remote.Id).Datagram;

        recording.ForEach(_far.Segment.Replay);
        _near.Hear(elsewhere with { Destination = _border.Ports[1].Address });
        _network.Run(1);

        Assert.Equal((recording.Count, 1, changes), (_near.Drops(Verdict.Replayed), _near.Drops(Verdict.BadSource), _near.Changes.Count()));
    }

    [Fact]
    public void Nobody_notices_a_failover_of_either_end() => Seeds.Run(12, except: RoutingProtocol.Ospfv3Ipv4, scenario: network =>
    {
        var test = new VirtualLinkTests();
        test.Build(network);
        network.Area = Transit;
        network.Link(test._middle, test._remote);
        test.Settle();
        var before = test.Observe();

        foreach (var end in new[] { test._near, test._far })
        {
            if (network.Time.Chance(0.7))
                end.Router.FailOver(network.Time.Seconds(0, 3));
            foreach (var port in end.Router.AllPorts.Where(_ => network.Time.Chance(0.5)))
                port.FailOver(network.Time.Seconds(0, 3));
        }

        network.Run(20);
        Assert.Equal(before, test.Observe());
    });

    private static (RouteType?, uint?) Cost(SimulatedRouter router, Prefix prefix) =>
        (router.RouteTo(prefix)?.Type, router.RouteTo(prefix)?.Cost);

    private static Lsa Own(SimulatedRouter router, AreaId area) =>
        router.Database.Single(held => held.Scope.Area == area && held.Lsa.Key == LsaKey.OfRouter(router.Id)).Lsa;

    private static ValueList<RouterLink> Links(SimulatedRouter router) => LsaDetails.Of(Own(router, AreaId.Backbone)).Links ?? [];

    private List<string> Observe() =>
    [
        .. _network.Instances.SelectMany(router => router.Database).Select(held => $"{held.Lsa.Key} {held.Lsa.Header.Sequence}"),
        .. _network.Instances.Select(it => $"{it.Kernel.Withdrawn.Count} {it.Router.AllPorts.Sum(port => port.Changes.Count())}"),
    ];

    private void Build(Network network, AuthenticationMode mode = AuthenticationMode.Extended)
    {
        _network = network;
        (_core, _border, _middle) = (network.AddRouter(), network.AddRouter(), network.AddRouter());
        (_remote, _leaf) = (network.AddRouter(), network.AddRouter());
        network.Link(_core, _border);
        network.Area = Transit;
        network.Link(_border, _middle);
        network.Link(_middle, _remote);
        network.Area = new(2);
        network.Link(_remote, _leaf);
        network.Settings = network.Settings with { Authentication = Keying.Of(mode, "virtual") };
        (_near, _far) = network.VirtualLink(_border, _remote, Transit);
    }

    /// <summary>Waits until every router reaches every other, and no LSA is held back.</summary>
    private void Settle()
    {
        _network.RunUntil(() => _near.StateOf(_far) == NeighborState.Full && _far.StateOf(_near) == NeighborState.Full);
        _network.Run(30);
        foreach (var to in _network.Instances)
            Assert.All(_network.Routers, from => Assert.Same(to.Router, _network.Forward(from, to.Loopback.Address)));
    }
}
