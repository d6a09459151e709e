using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Routing;

/// <summary>A ring: core and two border routers in the backbone, and those two and inner in area 1. Every link costs 10.</summary>
public class AreaTests
{
    private static readonly AreaId Branch = new(1);
    private static readonly Prefix Far = Prefix.Parse("172.16.1.0/24");

    private readonly Network _network = new();
    private readonly SimulatedRouter _core;
    private readonly SimulatedRouter _low;
    private readonly SimulatedRouter _high;
    private readonly SimulatedRouter _inner;

    public AreaTests()
    {
        (_core, _low, _high, _inner) = (_network.AddRouter(), _network.AddRouter(), _network.AddRouter(), _network.AddRouter());
        _network.Link(_core, _low);
        _network.Link(_core, _high);
        _network.Area = Branch;
        _network.Link(_low, _inner);
        _network.Link(_high, _inner);
    }

    [Fact]
    public void A_border_router_keeps_to_the_backbone_until_it_has_no_neighbor_there()
    {
        _low.Ports[0].Settings = _low.Ports[0].Settings with { Cost = 100 };
        Assert.Equal((RouteType.InterArea, 20u), Cost(_inner, _core.Loopback));
        Assert.Equal((RouteType.IntraArea, 110u), Cost(_low, _high.Loopback));

        _network.Segments[0].IsCut = true;

        Assert.Equal((RouteType.InterArea, 30u), Cost(_low, _core.Loopback));
        Assert.DoesNotContain(_core.Loopback, Said(_low, LsaType.Summary));
    }

    [Fact]
    public void A_range_replaces_its_networks_at_their_highest_cost_and_discards_the_rest_while_it_has_any()
    {
        var range = Prefix.Parse("10.0.4.0/22");
        _network.SetArea(Branch, area => area with { Ranges = [new(range), new(_inner.Loopback, Advertise: false)] });
        var second = _network.Link(_low, _inner);
        Assert.Equal((RouteType.InterArea, 30u), Cost(_core, range));
        Assert.Empty(_low.Kernel.Routes[range]);
        Assert.All([second.Prefix, _inner.Loopback], (Prefix hidden) => Assert.Null(_core.RouteTo(hidden)));

        second.HasCarrier = _network.Segments[3].HasCarrier = false;

        _network.Converge();
        Assert.DoesNotContain(range, _low.Kernel.Routes);
    }

    [Fact]
    public void An_area_becomes_stub_totally_stubby_and_normal_again_while_it_runs()
    {
        _core.Announcements = [new(Far, new())];
        _network.SetArea(Branch, area => area with { Type = AreaType.Stub, DefaultCost = 5 });
        Assert.Equal((RouteType.InterArea, 15u), Cost(_inner, default));
        Assert.Equal((false, true), (_inner.Kernel.Routes.ContainsKey(Far), _inner.Kernel.Routes.ContainsKey(_core.Loopback)));

        _network.SetArea(Branch, area => area with { Summaries = false });
        _network.Converge();
        Assert.Equal([default], _inner.Kernel.Routes.Keys);

        _network.SetArea(Branch, area => area with { Type = AreaType.Normal, Summaries = true });
        Assert.Equal((RouteType.External2, 20u), Cost(_inner, Far));
        Assert.Null(_inner.RouteTo(default));
    }

    [Fact]
    public void The_higher_border_router_translates_and_when_deposed_goes_on_for_the_stability_interval()
    {
        _network.SetArea(Branch, area => area with { Type = AreaType.Nssa, ExternalRanges = [new(Prefix.Parse("172.16.0.0/16"))] });
        _inner.Announcements = [new(Far, new(30))];
        Assert.Equal((RouteType.External2, 31u), Cost(_core, Prefix.Parse("172.16.0.0/16")));
        Assert.Equal(((RouteType.Nssa2, 30u), (RouteType.Nssa2, 1u)), (Cost(_low, Far), Cost(_inner, default)));
        Assert.Empty(Said(_low, LsaType.External));

        _low.SetArea(Branch, area => area with { Translator = TranslatorRole.Always });

        _network.Run(35);
        Assert.All([_low, _high], (SimulatedRouter router) => Assert.Single(Said(router, LsaType.External)));
        _network.RunUntil(() => Said(_high, LsaType.External).Count == 0, seconds: 10);
    }

    [Fact]
    public void A_translator_can_leave_out_the_forwarding_address_so_that_the_nssas_networks_may_be_hidden()
    {
        _inner.Announcements = [new(Far, new())];
        _network.SetArea(Branch, area => area with { Type = AreaType.Nssa, Ranges = [new(Prefix.Parse("10.0.0.0/8"), Advertise: false)] });
        _network.Run(60);
        Assert.Null(_core.RouteTo(Far));

        _network.SetArea(Branch, area => area with { SuppressForwardingAddress = true });

        _network.RunUntil(() => _core.RouteTo(Far) is not null);
        Assert.Equal(21u, _core.RouteTo(Far)?.Cost);
    }

    [Fact]
    public void Two_routers_that_fall_back_on_floating_static_routes_at_once_settle_on_one_of_them()
    {
        _core.Announcements = [new(Far, new())];
        _network.Converge();
        foreach (var router in new[] { _low, _high })
            router.Change(it => it with { Externals = new() { Static = [new(Far, [], true, new()) { Distance = 200 }] } });
        _network.Run(30);
        Assert.Empty(Said(_low, LsaType.External).Concat(Said(_high, LsaType.External)));

        _core.Announcements = [];
        _network.Run(10);
        var writes = _inner.Kernel.RouteWrites;
        _network.Run(60);

        Assert.Equal((RouteType.External2, RouteType.Static), (_low.RouteTo(Far)?.Type, _high.RouteTo(Far)?.Type));
        Assert.Equal(writes, _inner.Kernel.RouteWrites);
    }

    [Fact]
    public void Shorter_lsa_timers_on_every_router_let_a_second_change_through_sooner()
    {
        var fast = new LsaTimers { MinInterval = TimeSpan.FromMilliseconds(100), MinArrival = TimeSpan.FromMilliseconds(50) };
        _network.Routers.ForEach(router => router.Change(it => it with { LsaTimers = fast }));
        _core.Announcements = [new(Far, new(1))];
        _network.Converge();

        foreach (var metric in new uint[] { 2, 3, 4 })
        {
            _core.Announcements = [new(Far, new(metric))];
            _network.Run(0.5);
            Assert.Equal(metric, _inner.RouteTo(Far)?.Cost);
        }
    }

    [Fact]
    public void An_exit_inside_the_area_beats_a_cheaper_one_in_the_backbone_unless_rfc_1583_compatibility_is_on()
    {
        (_core.Announcements, _inner.Announcements) = ([new(Far, new(1, MetricType: 1))], [new(Far, new(50, MetricType: 1))]);
        Assert.Equal((RouteType.External1, 60u), Cost(_low, Far));
        Assert.Equal(
            [SelectionResult.Chosen, SelectionResult.FartherExit], _low.Core.Explain(Far).Candidates.Select(candidate => candidate.Result));

        _low.Change(configuration => configuration with { Rfc1583Compatibility = true });

        Assert.Equal((RouteType.External1, 11u), Cost(_low, Far));
    }

    [Fact]
    public void A_drained_border_router_stays_reachable_and_draws_no_traffic_also_after_a_failover()
    {
        (_low.Announcements, _high.Announcements) = ([new(Far, new())], [new(Far, new())]);
        _network.Converge();
        int[] Hops() =>
            [_core.Kernel.Routes[_inner.Loopback].Count, _inner.Kernel.Routes[_core.Loopback].Count, _core.Kernel.Routes[Far].Count];
        Assert.Equal([2, 2, 2], Hops());

        _low.IsDrained = true;
        _network.Run(3);
        _low.FailOver(TimeSpan.FromSeconds(1));
        _network.Run(10);

        Assert.Equal([1, 1, 1], Hops());
        Assert.Equal([_core.Ports[1].Name], _core.Kernel.Routes[Far].Select(hop => hop.Interface));
        Assert.Equal(10u, _core.RouteTo(_low.Loopback)?.Cost);

        _low.IsDrained = false;
        _network.Converge();
    }

    [Fact]
    public void A_router_is_a_stub_router_for_a_while_after_each_start_and_not_after_a_failover()
    {
        _core.Change(configuration => configuration with { StubRouter = new(OnStart: 30) });
        _network.Run(15);
        _core.FailOver(TimeSpan.Zero);
        _network.Run(10);
        Assert.Equal(10u + StubRouter.MaxLinkMetric, _low.RouteTo(_high.Loopback)?.Cost);
        _network.Converge();

        _core.FailOver(TimeSpan.Zero);
        _network.Run(5);
        Assert.False(_core.Core.IsStubRouter);

        var departure = _core.Depart();
        _network.RunUntil(() => departure.IsCompleted);
        _core.Crash();
        _core.Start();
        _network.RunUntil(() => _core.IsRunning);
        Assert.True(_core.Core.IsStubRouter);
    }

    [Fact]
    public void A_border_router_that_leaves_flushes_its_summaries_and_externals_and_removes_its_own_routes()
    {
        _network.SetArea(Branch, area => area with { Type = AreaType.Nssa, ExternalRanges = [new(Prefix.Parse("172.16.0.0/16"))] });
        _high.Change(
            configuration => configuration with { Externals = new() { Static = [new(Prefix.Parse("192.0.2.0/24"), [], true, new())] } });
        _inner.Announcements = [new(Far, new())];
        _network.Converge();

        _high.Tell((router, now) => router.Depart(Departure.Withdrawing, now));
        _network.RunUntil(() => _high.Core.HasWithdrawn);
        Assert.DoesNotContain(_core.Database.Concat(_inner.Database), held => held.Lsa.Key.Advertiser == _high.Id && !held.Lsa.IsMaxAge);

        _high.Depart();
        _network.RunUntil(() => _high.Kernel.Routes.Count == 0);
    }

    [Fact]
    public void An_explanation_has_a_path_for_each_next_hop_the_lsas_under_it_and_the_reason_against_each_rival()
    {
        (_inner.Announcements, _high.Announcements) = ([new(Far, new(5))], [new(Far, new(6))]);
        _network.Converge();

        var explanation = _core.Core.Explain(Prefix.Parse("172.16.1.9/32"));

        Assert.Equal((Far, _core.RouteTo(Far)), (explanation.Prefix, explanation.Route));
        var (winner, loser) = (explanation.Candidates[0], explanation.Candidates[1]);
        Assert.Equal([[new(_low.Id, null, 10)], [new PathStep(_high.Id, null, 10)]], winner.Paths.Select(path => path.Steps.ToArray()));
        Assert.Equal(
            [(LsaType.Router, _low.Id), (LsaType.Router, _high.Id), (LsaType.AsbrSummary, _low.Id), (LsaType.AsbrSummary, _high.Id),
                (LsaType.External, _inner.Id)],
            winner.Lsas.Select(lsa => (lsa.Key.Type, lsa.Key.Advertiser)).Order(Comparer<(LsaType Type, RouterId By)>.Create(
                (a, b) => (a.Type, a.By.Value).CompareTo((b.Type, b.By.Value)))));
        Assert.Equal((_high.Id, "Its type 2 metric of 6 is above 5."), (loser.Advertiser, loser.Reason));
        Assert.Equal(
            [SelectionResult.Chosen, SelectionResult.NotFromBackbone], _low.Core.Explain(_core.Loopback).Candidates
                .Select(candidate => candidate.Result));
        Assert.Equal(new(Prefix.Parse("192.0.2.0/24"), null, false, false, []), _core.Core.Explain(Prefix.Parse("192.0.2.0/24")));
    }

    [Fact]
    public void An_explained_path_names_each_router_and_lan_on_the_way()
    {
        var last = _network.AddRouter();
        var lan = _network.Lan(_inner, last);
        _network.Converge();

        var path = Assert.Single(_low.Core.Explain(last.Loopback).Candidates[0].Paths);

        Assert.Equal([new(_inner.Id, null, 10), new(null, lan.Prefix, 20), new PathStep(last.Id, null, 20)], path.Steps);
    }

    private static List<Prefix?> Said(SimulatedRouter router, LsaType type) => [.. router.Database.Select(held => held.Lsa)
        .Where(lsa => lsa.Key.Advertiser == router.Id && lsa.Key.Type == type && !lsa.IsMaxAge)
        .Select(lsa => LsaDetails.Of(lsa).Prefix)];

    private (RouteType?, uint?) Cost(SimulatedRouter router, Prefix prefix)
    {
        _network.Converge();
        return (router.RouteTo(prefix)?.Type, router.RouteTo(prefix)?.Cost);
    }
}
