using System.Collections.Immutable;

namespace Pawl.Kubernetes.Routers;

/// <param name="Plan">Null while the ConfigMap has never been good, and there are no OspfRouters to go by.</param>
/// <param name="Accepted">The ConfigMap and the Secret as they are now. Null if they are refused.</param>
/// <param name="Refusal">Why they are.</param>
internal sealed record Planning(RouterPlan? Plan, Declaration? Accepted, string? Refusal);

/// <summary>Plans the routers from a view of Kubernetes, under the last good ConfigMap if the present one has an error.</summary>
internal sealed class Planner(KubernetesSettings settings, ClusterView view, TimeProvider time)
{
    private static readonly Files NoFiles = new([]);

    private (Input Input, Planning Planning)? _last;

    public static Kinds Needs(KubernetesSettings settings) => Kinds.Files | Kinds.Nodes | (settings.UsesResources ? Kinds.OspfRouters : 0);

    /// <summary>Null until everything has been listed.</summary>
    public Planning? Plan(Ledger ledger)
    {
        var resources = settings.UsesResources ? view.OspfRouters.Items : ImmutableDictionary<string, OspfRouter>.Empty;
        if (resources is null || view is not { ConfigMaps.Items: { } maps, Secrets.Items: { } secrets, Nodes.Items: { } nodes })
            return null;

        var input = new Input(
            maps.Values.FirstOrDefault()?.Files,
            secrets.Values.FirstOrDefault(),
            [.. resources.Values.Select(router => router.Spec).OrderBy(spec => spec.Name, StringComparer.Ordinal)],
            nodes,
            ledger);
        if (_last?.Input != input)
            _last = (input, Plan(input));
        return _last.Value.Planning;
    }

    private Planning Plan(Input input)
    {
        var good = input.Ledger.Good;

        // Where there are OspfRouters, the ConfigMap is optional. One that has entries and is deleted is still taken for a mistake.
        var files = input.Files ?? (settings.UsesResources && good?.Routers.Entries.Count is null or 0 ? NoFiles : null);
        var declared = files is null ? null : new Declaration(files, input.Keys ?? NoFiles);
        var plan = Make(declared);
        var errors = plan?.Errors ?? ["It does not exist. To delete its routers, leave it empty."];
        if (errors.Count == 0)
            return new(plan, declared, Refusal: null);

        // Nodes that come and go are still followed, under the last good one.
        var fallback = Make(good ?? (settings.UsesResources ? new(NoFiles, NoFiles) : null));
        var outcome = good is null ? "no router is made from it" : "the last good one runs on";
        var refusal = $"The ConfigMap {settings.ConfigMap} was refused, and {outcome}. {AlarmGroup.Summarize(errors)}";
        return new(fallback is { Errors: [] } ? fallback : null, Accepted: null, refusal);

        RouterPlan? Make(Declaration? from)
        {
            if (from is null)
                return null;

            var made = new RouterPlan(from, input.Nodes.Values, input.Ledger.Routers, time.GetUtcNow(), input.Resources, input.Keys);
            foreach (var (name, why) in made.Refused.Where(_ => input.Keys is null).ToList())
                made.Refused[name] = $"The Secret {settings.Account.Namespace}/{settings.Secret} does not exist. {why}";
            return made;
        }
    }

    private sealed record Input(
        Files? Files, Files? Keys, ValueList<RouterResource> Resources, ImmutableDictionary<string, NodeFacts> Nodes, Ledger Ledger);
}
