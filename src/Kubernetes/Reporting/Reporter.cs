using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Announcing;
using Pawl.Kubernetes.Routers;

namespace Pawl.Kubernetes.Reporting;

/// <summary>
/// Writes the status of each OspfRouter and Service, with an Event for each condition that changes. The conditions are the
/// memory of what has been said, so a new holder of the Lease repeats only the Events that have none.
/// </summary>
internal sealed class Reporter(
    KubernetesSettings settings, ClusterView view, LedgerCopy ledger, RouterReports reports, StatusWriter writer, TimeProvider time)
    : IReconciler
{
    private readonly Planner _planner = new(settings, view, time);

    /// <summary>The last Event of each kind that has no condition to remember it, by its object and its subject.</summary>
    private Dictionary<(ObjectKey, string), Condition> _said = [];

    /// <summary>As the last round left it. What this round does not say again is forgotten.</summary>
    private Dictionary<(ObjectKey, string), Condition> _saidBefore = [];

    public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
    {
        if (view.Trouble is not null)
            return true;

        var copy = ledger.Value;
        if (_planner.Plan(copy) is not { } planning || reports.Current is not { } current || view is not
            {
                Nodes.Items: { } nodes, Slices.Items: { } slices, Pools.Items: { } pools, LoadBalancers.Items: { } services,
                OspfRouters.Items: { } resources, ConfigMaps.Items: { } maps,
            })
            return true;

        var chosen = services.Where(service => service.Value.Announced is not null)
            .ToDictionary(service => service.Key, service => service.Value.Announced!);
        var announcements = new AnnouncementPlan(nodes.Values, chosen, slices.Values);
        var health = new RouterHealth(current);
        var announced = AnnouncedService.All(copy.Routers, announcements, health);
        var ofRouters = new RouterConditions(planning.Plan, copy.Routers, health, announced);
        var ofServices = new ServiceConditions(new(pools.Values, services.Values, nodes.Values), announcements, announced);

        _saidBefore = _said;
        _said = [];
        var steps = resources.Values.Select(Func<Task> (resource) => () => Report(resource, ofRouters, cancellation))
            .Concat(maps.Values.Select(Func<Task> (map) => () => Report(map, planning, ofRouters, cancellation)))
            .Concat(services.Values.Select(Func<Task> (service) => () => Report(service, ofServices, cancellation)));
        await StatusWriter.TryEach(steps.TakeWhile(_ => view.Trouble is null));
        return true;
    }

    private async Task Report(OspfRouter resource, RouterConditions ofRouters, CancellationToken cancellation)
    {
        var routers = ofRouters.RoutersOf(resource.Key.Name);
        var before = resource.Status?.Conditions ?? [];
        var conditions = Stamp(ofRouters.Of(resource, routers), before, resource.Revision);
        var status = new OspfRouterStatus(
            routers.SelectMany(router => router.Nodes).Distinct().Count(),
            routers.Where(router => router.Ready).SelectMany(router => router.Nodes).Distinct().Count(),
            routers.Sum(router => router.FullNeighbors),
            [.. routers],
            conditions);
        if (status != resource.Status && await writer.WriteStatus(OspfRouter.Plural, resource.Key, resource.Revision, status, cancellation))
            await RecordChanges(resource.Key, before, conditions, cancellation);
        await SayAnnouncements(resource.Key, routers, ofRouters, cancellation);
    }

    /// <summary>A ConfigMap has no status, so it gets only the Events.</summary>
    private async Task Report(ConfigMapFacts map, Planning planning, RouterConditions ofRouters, CancellationToken cancellation)
    {
        var routers = ofRouters.RoutersOf(null);
        if (planning.Refusal is { } refusal)
            await Say(map.Key, "", Condition.Of(RouterConditions.Accepted, false, "InvalidConfiguration", refusal), cancellation);
        else if (routers.Count > 0)
            await Say(map.Key, "", RouterConditions.Readiness(routers), cancellation);
        await SayAnnouncements(map.Key, routers, ofRouters, cancellation);
    }

    private async Task Report(LoadBalancer service, ServiceConditions ofServices, CancellationToken cancellation)
    {
        if (ofServices.Of(service) is not { } found)
            return;

        var conditions = Stamp(found, service.Conditions, service.Revision);
        if (conditions.ToHashSet().SetEquals(service.Conditions))
            return;

        var removals = service.Conditions.ExceptBy(conditions.Select(condition => condition.Type), condition => condition.Type)
            .Select(object (condition) => new Dictionary<string, string> { ["type"] = condition.Type, ["$patch"] = "delete" });
        if (await writer.WriteServiceStatus(service.Key, service.Revision, new { Conditions = removals.Concat(conditions) }, cancellation))
            await RecordChanges(service.Key, service.Conditions, conditions, cancellation);
    }

    private ValueList<Condition> Stamp(Condition[] conditions, ValueList<Condition> before, Revision revision) =>
        [.. conditions.Select(condition => condition.After(before, revision, time.GetUtcNow()))];

    private async Task RecordChanges(ObjectKey key, ValueList<Condition> before, ValueList<Condition> after, CancellationToken cancellation)
    {
        foreach (var condition in after.Where(condition => !before.Any(condition.SaysTheSameAs)).DistinctBy(condition => condition.Message))
            await writer.Record(key, condition, cancellation);
    }

    private async Task SayAnnouncements(
        ObjectKey key, List<RouterState> routers, RouterConditions ofRouters, CancellationToken cancellation)
    {
        foreach (var router in routers.Where(router => router.Services > 0 || _saidBefore.ContainsKey((key, router.Name))))
            await Say(key, router.Name, Condition.Of("", true, "Announcing", ofRouters.AnnouncementsOf(router.Name)), cancellation);
    }

    private async Task Say(ObjectKey key, string subject, Condition condition, CancellationToken cancellation)
    {
        if (_saidBefore.GetValueOrDefault((key, subject)) != condition)
            await writer.Record(key, condition, cancellation);
        _said[(key, subject)] = condition;
    }
}
