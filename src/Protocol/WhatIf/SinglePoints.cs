using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.WhatIf;

/// <summary>A link or a router whose loss alone cuts something off.</summary>
/// <param name="Scenario">One cut, or one router that is down.</param>
/// <param name="Routers">Those that can no longer be reached inside their areas.</param>
/// <param name="Prefixes">Those that get no route of their own, beside the link's or the router's own.</param>
public sealed record SinglePoint(Scenario Scenario, ValueList<RouterId> Routers, ValueList<Prefix> Prefixes);

/// <summary>
/// Tries the loss of each link and of each router. What splits a network shows from any router in it, so each is seen from one: this
/// router, or a neighbor when this is the one that is lost.
/// </summary>
public sealed class SinglePoints(Baseline baseline)
{
    private readonly Forecast _forecast = new(baseline);
    private readonly Dictionary<RouterId, Viewpoint> _before = [];

    /// <summary>
    /// Each router, each cable, and each router's link to a larger LAN. Parallel cables back each other up, and are left out.
    /// </summary>
    public List<Scenario> Candidates()
    {
        var network = baseline.Network;
        var links =
            from area in network.Areas
            let graph = network.GraphOf(area)
            from router in baseline.Routers
            from link in graph.Router(router)?.Links ?? []
            where link.Type != RouterLinkType.Virtual
            let lan = link.IsTransit ? graph.Network(link.To, router) : null
            let others = lan is not null ? new NetworkLsa(lan.Lsa).Attached : link.IsTransit ? [] : [new(link.To.Id)]
            from pair in others.Where(other => other != router).Select(other => new RouterPair(router, other)).Where(HasOneLink).Take(1)
            where pair.Near.Value < pair.Far.Value || !LinkChanges.IsCable(graph, router, link)
            select new Scenario { Cuts = [pair] };
        return [.. links, .. baseline.Routers.Where(_ => baseline.Routers.Count > 1).Select(router => new Scenario { Down = [router] })];

        bool HasOneLink(RouterPair pair) => network.Areas.Sum(area => LinkChanges.Between(network.GraphOf(area), pair).Count()) == 1;
    }

    /// <summary>Null if everything else can still be reached.</summary>
    public SinglePoint? Try(Scenario scenario)
    {
        var observer = scenario.Down.Contains(baseline.Self) ? ViewOf(baseline.Self).Reached.First() : baseline.Self;
        _forecast.Suppose(scenario);
        var (before, after) = (ViewOf(observer), _forecast.ViewFrom(observer));
        var own = OwnPrefixes(scenario).ToHashSet();
        ValueList<Prefix> lost =
        [
            .. _forecast.Compare(before, after).Where(it => it.After is null && !own.Contains(it.Prefix)).Select(it => it.Prefix),
        ];
        ValueList<RouterId> routers = [.. before.Reached.Except(after.Reached).Except(scenario.Down).OrderBy(router => router.Value)];

        // A router that is cut off inside its area, and still reached through the backbone, has lost nothing.
        return lost.Count > 0 || routers.Any(router => !PrefixesOf(router).Any()) ? new(scenario, routers, lost) : null;
    }

    private Viewpoint ViewOf(RouterId router) =>
        _before.GetValueOrDefault(router) ?? (_before[router] = new(baseline.Network, baseline.ConfigurationOf(router)));

    private IEnumerable<Prefix> OwnPrefixes(Scenario scenario) => scenario.Down.SelectMany(PrefixesOf).Concat(
        from pair in scenario.Cuts
        from area in baseline.Network.Areas
        let graph = baseline.Network.GraphOf(area)
        where LinkChanges.Between(graph, pair).All(link => LinkChanges.IsCable(graph, pair.Near, link))
        from subnet in LinkChanges.SubnetsOf(baseline.Network, area, pair)
        select subnet);

    private IEnumerable<Prefix> PrefixesOf(RouterId router) =>
        from area in baseline.Network.Areas
        let graph = baseline.Network.GraphOf(area)
        let vertex = graph.Router(router)
        where vertex is not null
        from stub in graph.PrefixesOf(vertex)
        select stub.Prefix;
}
