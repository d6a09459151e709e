using Pawl.Protocol.WhatIf;

namespace Pawl.Management.WhatIf;

/// <summary>The calculation for one request, a step at a time. It works on copies, and calls no grain.</summary>
internal sealed class WhatIfRun(RouterNames names, IReadOnlyList<Baseline> instances)
{
    /// <summary>A step is one router's routes under one protocol.</summary>
    /// <param name="reconfigurations">By protocol. Empty if the router keeps its file.</param>
    public IEnumerable<WhatIfPart> Changes(
        Scenario scenario, IReadOnlyDictionary<RoutingProtocol, Reconfiguration> reconfigurations, IEnumerable<string> notes)
    {
        var (done, total) = (0, instances.Sum(instance => instance.Routers.Count));
        yield return new(done, total, [], [], [.. notes, .. Assumptions(scenario), .. Limits()]);
        foreach (var instance in instances)
        {
            var forecast = new Forecast(instance);
            forecast.Suppose(scenario, reconfigurations.GetValueOrDefault(instance.Protocol));
            foreach (var router in instance.Routers)
            {
                var rows = forecast.ChangesOn(router).ConvertAll(change => WhatIfRow.Of(router, change, instance.Protocol, names));
                yield return new(++done, total, rows, [], []);
            }
        }
    }

    /// <summary>A step is one link or one router under one protocol.</summary>
    public IEnumerable<WhatIfPart> SinglePoints()
    {
        var trials = instances.Select(instance => (instance.Protocol, Search: new SinglePoints(instance)))
            .SelectMany(it => it.Search.Candidates(), (it, scenario) => (it.Protocol, it.Search, Scenario: scenario))
            .ToList();
        yield return new(0, trials.Count, [], [], [.. Limits()]);
        foreach (var (index, (protocol, search, scenario)) in trials.Index())
            yield return new(index + 1, trials.Count, [], search.Try(scenario) is { } point ? [RowOf(point, protocol)] : [], []);
    }

    private SinglePointRow RowOf(SinglePoint point, RoutingProtocol protocol) => point.Scenario switch
    {
        { Cuts: [var (near, far)] } =>
            new([near, far], null, point.Routers, point.Prefixes, protocol, $"the link from {names.Call(near)} to {names.Call(far)}"),
        _ => new(null, point.Scenario.Down[0], point.Routers, point.Prefixes, protocol, $"the router {names.Call(point.Scenario.Down[0])}"),
    };

    private IEnumerable<string> Assumptions(Scenario scenario)
    {
        foreach (var (near, far) in scenario.Cuts.Where(pair => instances.Any(instance => instance.ShareLargerLan(pair))))
            yield return $"{names.Call(near)} and {names.Call(far)} share a LAN with others, so only the first is taken to leave it.";
        if (scenario.Down.Count > 0)
            yield return "The neighbors of a router that is down are taken to keep their links up, and to go on advertising the subnets.";
    }

    private IEnumerable<string> Limits()
    {
        yield return "Other routers' static routes, kernel filters and limits on equal-cost paths are unknown, and taken to be none.";
        if (Call(instances.SelectMany(instance => instance.BordersToElsewhere)) is { } borders)
        {
            yield return $"Other areas lie behind {borders}. What they advertise from there is taken to stay as it is, and their own "
                + "routes through those areas are left out. A way round through those areas would not show.";
        }

        if (Call(instances.SelectMany(instance => instance.BordersThatHide)) is { } hiding)
            yield return $"The ranges and area filters of {hiding} are guessed from what they advertise now.";
    }

    private string? Call(IEnumerable<RouterId> routers) =>
        routers.Distinct().Select(names.Call).ToList() is [_, ..] called ? Names.List(called) : null;
}
