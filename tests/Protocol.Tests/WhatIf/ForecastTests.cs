using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;
using Pawl.Protocol.WhatIf;
using Scenario = Pawl.Protocol.WhatIf.Scenario;

namespace Pawl.Protocol.Tests.WhatIf;

/// <summary>One router foretells, the simulated network then has the change, and every router's routes are compared.</summary>
public class ForecastTests
{
    [Fact]
    public void A_router_that_is_in_every_area_foretells_every_route_after_a_cut_a_new_cost_or_a_lost_router() => Seeds.Run(12, network =>
    {
        var time = network.Time;
        var observer = Build(network);
        var lost = time.Pick(network.Routers.FindAll(router => router != observer));
        if (Links(network) is not [_, ..] links || time.Chance(0.3))
        {
            Check(network, observer, new() { Down = [lost.Id] }, lost.Crash);
            return;
        }

        var (near, far, shared) = time.Pick(links);
        var (pair, cost) = (new RouterPair(near.Id, far.Id), RandomNetwork.Cost(time));
        Check(network, observer, new() { Costs = [(pair, cost)] }, () => SetCost(near, shared, cost));
        Check(network, observer, new() { Cuts = [pair] }, () => shared.ForEach(segment => segment.HasCarrier = false));
    });

    [Fact]
    public void A_file_is_foretold_with_its_costs_ranges_filters_and_externals() => Seeds.Run(5, network =>
    {
        var observer = Build(network);
        var prefix = Prefix.Parse("172.30.0.0/16").In(network.Protocols[0].Family);
        RouterConfiguration Next(RouterConfiguration present) => present with
        {
            MaxPaths = 1,
            Externals = new() { Static = [new(prefix, [], true, new(5, MetricType: 1))] },
            Areas =
            [
                .. present.Areas.Select(area => area with
                {
                    Interfaces = [.. area.Interfaces.Select(rule => rule with { Settings = rule.Settings with { Cost = 3 } })],
                    ImportFilter = new([new(false, Prefix.Parse("10.255.0.0/30").In(prefix.Family), 0, 128)]),
                }),
            ],
        };

        Check(network, observer, new(), () => observer.Change(Next), Next);
    });

    private static SimulatedRouter Build(Network network)
    {
        ushort[] hellos = [5];
        RandomAreas.Build(network, hellos, clustered: 0);
        var observer = network.AddRouter(clustered: false);
        foreach (var area in network.Ports.GroupBy(port => port.Area).ToList())
        {
            network.Area = area.Key;
            RandomNetwork.Join(network, hellos, observer, network.Time.Pick([.. area]).Router);
            var known = area.First().Router.Configuration.Areas.First(it => it.Id == area.Key);
            observer.SetArea(area.Key, own => own with { Type = known.Type, Summaries = known.Summaries });
        }

        var isCompatible = network.Routers[0].Configuration.Rfc1583Compatibility;

        // What other routers hide can only be guessed.
        foreach (var router in network.Routers)
        {
            router.Change(it => it with { Rfc1583Compatibility = isCompatible });
            foreach (var area in router.Configuration.Areas.Where(_ => router != observer))
                router.SetArea(area.Id, own => own with { Ranges = [], ExternalRanges = [], OwnExternals = true });
        }

        Settle(network);
        return observer;
    }

    /// <summary>A deposed translator goes on for 40 s.</summary>
    private static void Settle(Network network) => network.Run(70);

    /// <summary>The pairs of routers that share nothing but cables.</summary>
    private static List<(SimulatedRouter Near, SimulatedRouter Far, List<Segment> Shared)> Links(Network network) =>
    [
        .. from near in network.Routers
           from far in network.Routers
           let shared = near.Ports.Select(port => port.Segment).Intersect(far.Ports.Select(port => port.Segment)).ToList()
           where near != far && shared.Count > 0 && shared.TrueForAll(segment => segment.Stations.DistinctBy(it => it.Owner).Count() == 2)
           select (near, far, shared),
    ];

    private static void SetCost(SimulatedRouter router, List<Segment> segments, ushort cost)
    {
        foreach (var port in router.Ports.Where(port => segments.Contains(port.Segment)))
            port.Settings = port.Settings with { Cost = cost };
    }

    private static void Check(
        Network network, SimulatedRouter observer, Scenario scenario, Action happen,
        Func<RouterConfiguration, RouterConfiguration>? next = null)
    {
        var core = observer.Instances[0].Core;
        var baseline = new Baseline(new(core.Configuration, [.. core.Interfaces], core.Links), [.. observer.Database]);
        var forecast = new Forecast(baseline);
        var file = next is null ? null : new Reconfiguration(
            next(core.Configuration), new HashSet<(InterfaceName, RouterId)>(),
            new Dictionary<EdgeName, ValueList<HostRoute>>(), [], false);
        forecast.Suppose(scenario, file);
        var routers = network.Routers.FindAll(router => baseline.Routers.Contains(router.Id) && !scenario.Down.Contains(router.Id));
        var expected = routers.ToDictionary(router => router, router => Routes(network, router));
        foreach (var (router, routes) in expected)
        {
            foreach (var (prefix, before, after) in forecast.ChangesOn(router.Id).Where(it => IsCompared(router, it.Prefix)))
            {
                var now = routes.GetValueOrDefault(prefix);
                Assert.True(now == Describe(before), $"{router} has {prefix} as {now}, and not as {Describe(before)}.");
                routes[prefix] = Describe(after);
            }
        }

        network.Time.Log(observer, $"has foretold {scenario}");
        happen();
        Settle(network);
        var (foretold, real) = (Lines(expected), Lines(routers.ToDictionary(router => router, router => Routes(network, router))));
        var wrong = foretold.Except(real).Select(line => $"{line} (foretold)").Concat(real.Except(foretold)).Order().ToList();
        Assert.True(wrong is [], $"{scenario} at {observer}: {string.Join("; ", wrong)}");
    }

    /// <summary>No LSA tells of another router's static routes.</summary>
    private static bool IsCompared(SimulatedRouter router, Prefix prefix) =>
        router.Configuration.Externals.Static.All(route => route.Prefix != prefix) && router.Announcements.All(it => it.Prefix != prefix);

    private static List<string> Lines(Dictionary<SimulatedRouter, Dictionary<Prefix, string?>> all) => [.. all.SelectMany(
        router => router.Value.Where(route => route.Value is not null && IsCompared(router.Key, route.Key)),
        (router, route) => $"{router.Key} {route.Key}: {route.Value}")];

    private static Dictionary<Prefix, string?> Routes(Network network, SimulatedRouter router) => router.Core.Routes.ToDictionary(
        route => route.Prefix,
        route => Describe(new(route.Type, route.Cost, [.. route.NextHops.Select(hop => HopOf(network, hop))])));

    private static ForecastHop HopOf(Network network, NextHop hop)
    {
        var stations = network.Segments.Find(segment => segment.Name.Link == hop.Interface.Link)?.Stations;
        return new(stations?.Find(station => !hop.Address.IsUnspecified && station.Gateway == hop.Address)?.Owner, null, null);
    }

    /// <summary>An external's next hop may be a forwarding address, which names no router, so those are only counted.</summary>
    private static string? Describe(ForecastRoute? route)
    {
        var routers = route is { Type: RouteType.IntraArea or RouteType.InterArea } ? route.NextHops.Select(hop => $"{hop.Router}") : [];
        return route is null ? null : $"{route.Type} {route.Cost} via {route.NextHops.Count}: {string.Join(' ', routers.Order())}";
    }
}
