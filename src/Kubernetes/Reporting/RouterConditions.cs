using Pawl.Kubernetes.Routers;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Reporting;

/// <summary>Compares the routers that Kubernetes asks for with those that run, and puts the result into conditions.</summary>
/// <param name="plan">Null while the ConfigMap cannot be used at all.</param>
/// <param name="declared">The routers that the leading silo has made.</param>
internal sealed class RouterConditions(
    RouterPlan? plan, IReadOnlyList<DeclaredRouter> declared, RouterHealth health, IEnumerable<AnnouncedService> announced)
{
    public const string Accepted = "Accepted";

    private const string Ready = "Ready";

    private readonly ILookup<string, AnnouncedService> _heard =
        announced.Where(service => service.WhyUnheard is null).ToLookup(service => service.Router);

    /// <summary>Whether every one of some routers is ready, and if not, why the first is not.</summary>
    public static Condition Readiness(List<RouterState> routers) => routers.FindAll(router => !router.Ready) switch
    {
        _ when routers.Count == 0 => Condition.Of(Ready, false, "NoNodes", "It makes no router: no node is left for it to select."),
        [] => Condition.Of(Ready, true, Ready, $"Every router is ready: {Condition.List(routers.ConvertAll(router => router.Name))}."),
        var unready => Condition.Of(
            Ready, false, unready[0].Reason!,
            $"Not ready: {Condition.List(unready.ConvertAll(router => router.Name))}. {unready[0].Name}: {unready[0].Message}"),
    };

    /// <summary>The routers of an OspfRouter, or with null those of the ConfigMap, by name.</summary>
    public List<RouterState> RoutersOf(string? resource)
    {
        var planned = plan?.Routers.Values.Where(router => router.Resource == resource).ToList() ?? [];
        var kept = declared
            .Where(router => router.Resource == resource && plan?.Keeps(router) != false)
            .Where(router => plan?.Routers.ContainsKey(router.Name) != true)
            .ToList();
        var without = (resource is null ? null : plan?.NodesOf[resource])?.Select(node => node.Name)
            .Where(node => plan!.Held.ContainsKey(node) && !kept.Exists(router => router.Node == node));
        return [.. planned.Select(router => StateOf(router.Entry, health.TroubleOf(router)))
            .Concat(kept.Select(router => StateOf(router, HeldTrouble(router.Node) ?? health.TroubleOf(router.Name))))
            .Concat(without?.Select(node => StateOf(new(node.Value, default, [node], node), HeldTrouble(node))) ?? [])
            .OrderBy(router => router.Name, StringComparer.Ordinal)];
    }

    /// <summary><see cref="Accepted"/> and <see cref="Ready"/>.</summary>
    public Condition[] Of(OspfRouter resource, List<RouterState> routers)
    {
        var name = resource.Key.Name;
        var accepted = plan?.Refused.GetValueOrDefault(name) is { } error
            ? Condition.Of(Accepted, false, "InvalidConfiguration", $"{error} Its routers stay as they are.")
            : plan?.Overlaps.GetValueOrDefault(name) is { } overlap
            ? Condition.Of(Accepted, false, "Overlap", overlap)
            : Condition.Of(Accepted, true, Accepted, "Its configuration is valid.");
        return [accepted, accepted.IsTrue ? Readiness(routers) : accepted with { Type = Ready }];
    }

    /// <summary>What a router announces, as an Event says it.</summary>
    public string AnnouncementsOf(string router)
    {
        var services = _heard[router].GroupBy(each => each.Service.Name, each => each.Service.Facts)
            .Select(service => $"{service.Key} ({string.Join(", ", service.SelectMany(facts => facts.Addresses))})")
            .ToList();
        return services.Count == 0 ? $"{router} announces no Service." : $"{router} announces {Condition.List(services)}.";
    }

    private RouterState StateOf(DeclaredRouter router, Cause? trouble) => new(
        router.Name,
        [.. router.Edges.Select(edge => edge.Value)],
        Ready: trouble is null,
        health.FullNeighborsOf(router.Name),
        _heard[router.Name].DistinctBy(each => each.Service.Name).Count(),
        trouble?.Reason,
        trouble?.Message);

    private Cause? HeldTrouble(EdgeName? node) =>
        node is { } name && plan?.Held.GetValueOrDefault(name) is { } why ? new("NodeRefused", why) : null;
}
