using Pawl.Grains;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Silo.GrainServices;

namespace Pawl.Silo.Cluster;

/// <summary>The silos, their alarms, the edges, and what runs where.</summary>
internal sealed class SiloSurvey(
    Silos silos,
    SiloAlarmClient alarmServices,
    SiloAlarms ownAlarms,
    Roster ownRoster,
    Deployment deployment,
    IGrainFactory grains,
    TimeProvider time) : ISiloSurvey
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    public IReadOnlyList<(string Silo, Task<SiloAlarmReport> Report)> AskForAlarms() =>
        [.. silos.Active.Union([silos.Self]).Order().Select(silo => (Silos.NameOf(silo), AlarmsOf(silo)))];

    public async Task<ClusterRow[]> Describe(IReadOnlyList<CatalogedRouter> routers)
    {
        var views = (await silos.Survey()).ToDictionary(silo => silo.Silo, silo => silo.View);
        var names = routers.ToDictionary(router => router.Key, router => router.Name);
        var uses = (await Task.WhenAll(routers.Select(async router => (Router: router, Edges: await EdgesOf(router)))))
            .SelectMany(router => router.Edges, (router, edge) => (Edge: edge, router.Router))
            .ToLookup(use => use.Edge, use => use.Router);
        var interfaces =
            views.Values.SelectMany(view => view?.Interfaces ?? []).CountBy(key => InterfaceKey.Parse(key).Router).ToDictionary();

        // An address appears once, as its latest silo.
        var siloRows = silos.Members
            .GroupBy(member => Silos.NameOf(member.SiloAddress), (_, lives) => lives.MaxBy(member => member.SiloAddress.Generation)!)
            .Select(member => Describe(member, views.GetValueOrDefault(member.SiloAddress), names));
        var edgeRows = await Task.WhenAll(views.Values.SelectMany(view => view?.Edges ?? []).Union(uses.Select(use => use.Key))
            .Select(edge => Describe(edge, [.. uses[edge]], Where(view => view.Edges.Contains(edge)))));
        var routerRows =
            routers.Select(router => (router, At: Where(view => view.Routers.Contains(router.Key)))).Select(found => new ClusterRow(
            ClusterPart.Router, found.router.Name, found.At.Count > 0 ? "running" : "stopped", null,
            interfaces.GetValueOrDefault(found.router.Key), null, found.At, null));
        return [.. siloRows.Concat(edgeRows).Concat(routerRows).OrderBy(row => row.Kind).ThenBy(row => row.Name, StringComparer.Ordinal)];

        List<string> Where(Func<SiloView, bool> holds) =>
            [.. views.Where(silo => silo.Value is { } view && holds(view))
                .Select(silo => Silos.NameOf(silo.Key)).Order(StringComparer.Ordinal)];
    }

    private static ClusterRow Describe(ClusterMember member, SiloView? view, Dictionary<string, string> names) => new(
        ClusterPart.Silo,
        Silos.NameOf(member.SiloAddress),
        member.Status != SiloStatus.Active ? member.Status.Name() : view is null ? "unreachable" : view.IsDraining ? "draining" : "active",
        view?.Version,
        view?.Interfaces.Count,
        view?.Routers.Select(key => names.GetValueOrDefault(key, key)).Order(StringComparer.Ordinal).ToList(),
        null,
        view?.Refused);

    private async Task<SiloAlarmReport> AlarmsOf(SiloAddress silo)
    {
        if (silo.Equals(silos.Self))
            return new(ownAlarms.Raised, [.. ownRoster.Routers.Keys]);

        try
        {
            var service = alarmServices.Of(silo);
            return new(await service.Alarms(), await service.Routers());
        }
        catch (TypeLoadException)
        {
            // A silo of release 0.1.0 does not know the service.
            var view = await silos.Grain(silo).Describe();
            return new(view.Alarms, view.Routers);
        }
    }

    private async Task<ClusterRow> Describe(EdgeName edge, List<CatalogedRouter> routers, List<string> streams)
    {
        // A cluster's routers share an edge. In a lab each has its own, and they go by one name.
        var users = routers.Select(router => router.Key).DefaultIfEmpty("").Take(deployment.Cluster is null ? int.MaxValue : 1);
        var statuses = (await Task.WhenAll(users.Select(router => StatusOf(deployment.Edge(router, edge))))).OfType<EdgeStatus>().ToList();
        var names = routers.ConvertAll(router => router.Name);
        if (statuses is [])
            return new(ClusterPart.Edge, edge.Value, "away", null, null, names, streams, null);

        Dictionary<string, long> counts = new()
        {
            ["received"] = statuses.Sum(status => status.Received),
            ["shed"] = statuses.Sum(status => status.Shed),
            ["sent"] = statuses.Sum(status => status.Sent),
            ["lease-hellos"] = statuses.Sum(status => status.LeaseHellos),
            ["fenced"] = statuses.Sum(status => status.Fenced),
            ["queued"] = statuses.Sum(status => status.Queued),
        };
        var ports = statuses.Sum(status => status.Ports);
        return new(ClusterPart.Edge, edge.Value, "connected", statuses[0].Version, ports, names, streams, counts);
    }

    /// <summary>Null if it does not answer.</summary>
    private async Task<EdgeStatus?> StatusOf(IEdge edge)
    {
        var asking = edge.Ask(new DescribeEdge(), default).WaitAsync(AnswerTimeout, time);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asking.IsCompletedSuccessfully ? await asking : null;
    }

    private async Task<IEnumerable<EdgeName>> EdgesOf(CatalogedRouter router)
    {
        try
        {
            return (await grains.GetGrain<IRouterGrain>(router.Key).Describe().WaitAsync(AnswerTimeout, time))?.Configuration.Edges() ?? [];
        }
        catch (Exception failure) when (ManagementException.From(failure) is not null)
        {
            return [];
        }
    }
}
