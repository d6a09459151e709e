using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Routers;

/// <summary>Creates, changes and deletes routers until they are what the ConfigMap and the OspfRouters ask for.</summary>
internal sealed class RouterReconciler(Term term, ClusterView view, Ledger ledger) : IReconciler
{
    /// <summary>What each router was last seen to run. An audit forgets it, and so undoes changes made by hand.</summary>
    private readonly Dictionary<string, RouterConfiguration> _running = [];
    private readonly Planner _planner = new(term.Settings, view, term.Time);
    private Ledger _ledger = ledger with { Policy = AnnouncementPolicy.Of(term.Settings) };
    private Ledger _stored = ledger;
    private HashSet<string> _warnings = [];

    public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
    {
        if (Plan() is not { } plan)
            return true;
        if (audit)
            _running.Clear();

        var unwanted = _ledger.Routers.Where(router => !plan.Routers.ContainsKey(router.Name) && !plan.Keeps(router)).ToList();
        var unsure = plan.Routers.Values.Where(router => _running.GetValueOrDefault(router.Name) != router.Configuration).ToList();
        if (!audit && unwanted.Count + unsure.Count == 0 && _ledger == _stored)
        {
            term.Alarms.Set(AlarmKind.ReloadFailed, "routers", []);
            return true;
        }

        // New routers enter the ledger before they are created, or a crash could leave one that is never deleted. The write also fails if
        // another silo leads now.
        var listed = _ledger.Routers.Select(router => router.Name).ToHashSet();
        var added = unsure.Where(router => !listed.Contains(router.Name)).Select(router => router.Entry);
        _ledger = _ledger with { Routers = [.. _ledger.Routers, .. added] };
        await Store();

        // Deletions go first, since they free links and tables.
        List<string> troubles = [];
        foreach (var router in unwanted)
        {
            var successors = plan.Routers.Values.Where(planned => planned.Entry.Edges.Intersect(router.Edges).Any()).ToList();
            await Attempt($"Router {router.Name} could not be deleted.", async () =>
            {
                if (await WouldSilence(router.Name, successors) is { } mistake)
                {
                    unsure.RemoveAll(successors.Contains);
                    throw ManagementException.Invalid(mistake);
                }

                await Delete(router.Name);
            });
        }

        foreach (var router in unsure)
            await Attempt($"{router.Source.Path} could not be applied to router {router.Name}.", () => Apply(router));
        if (_ledger != _stored)
            await Store();
        term.Alarms.Set(AlarmKind.ReloadFailed, "routers", troubles);
        return troubles.Count == 0;

        async Task Attempt(string what, Func<Task> change)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                await change();
            }
            catch (Exception failure) when (ManagementException.From(failure) is { } known)
            {
                troubles.Add($"{what} {known.Message}");
            }
        }
    }

    /// <summary>Null until all has been listed, and while nothing has ever been good.</summary>
    private RouterPlan? Plan()
    {
        if (_planner.Plan(_ledger) is not var (plan, accepted, refusal))
            return null;

        if (accepted is not null && accepted != _ledger.Good)
        {
            _ledger = _ledger with { Good = accepted };
            if (accepted.Routers.Entries.Count > 0 || !term.Settings.UsesResources)
                term.Logger.Declared(term.Settings.ConfigMap, plan!.Routers.Values.Count(router => router.Resource is null));
        }

        foreach (var warning in plan?.Warnings.Except(_warnings) ?? [])
            term.Logger.DeclarationWarning(warning);
        _warnings = plan?.Warnings ?? [];

        var held = plan?.Held.Select(node => $"Node {node.Key} gets no new router. {node.Value}") ?? [];
        var refused = plan?.Refused
            .Select(each => $"The OspfRouter {each.Key} was refused, and its routers stay as they are. {each.Value}");
        term.Alarms.Set(AlarmKind.ReloadFailed, "declaration", refusal is null ? [] : [refusal]);
        term.Alarms.Set(AlarmKind.ReloadFailed, "resources", [.. refused?.Order(StringComparer.Ordinal).AsEnumerable() ?? []]);
        term.Alarms.Set(AlarmKind.ReloadFailed, "nodes", [.. held.Order(StringComparer.Ordinal)]);
        return plan;
    }

    private async Task Store()
    {
        var written = _ledger;
        await term.Record.Write(written);
        _stored = written;
    }

    /// <summary>Null unless each router that is to run on this one's nodes in its place names only links that they lack.</summary>
    private async Task<string?> WouldSilence(string name, List<PlannedRouter> successors)
    {
        if (successors.Count == 0 || await Describe(name) is not { } running)
            return null;
        var mistakes = successors.ConvertAll(successor => successor.WouldSilence(running.Configuration, running.Edges));
        return mistakes.Contains(null) ? null : mistakes[0];
    }

    private async Task Delete(string name)
    {
        await term.Record.Confirm();
        _running.Remove(name);
        var untold = await term.Catalog.Delete(name);
        _ledger = _ledger.Without(name);
        term.Logger.RouterUndeclared(name);
        foreach (var edge in untold)
            term.Logger.RoutesRemain(edge);
    }

    private async Task Apply(PlannedRouter router)
    {
        _running.Remove(router.Name);
        var running = await Describe(router.Name);
        if (running?.Configuration != router.Configuration)
        {
            if (running is not null && router.WouldSilence(running.Configuration, running.Edges) is { } mistake)
                throw ManagementException.Invalid(mistake);
            await term.Record.Confirm();
            await term.Commands.Apply(router.Source, dryRun: false);
        }

        _running[router.Name] = router.Configuration;
        _ledger = _ledger.With(router.Entry);
    }

    private async Task<RouterView?> Describe(string name)
    {
        try
        {
            return await term.Grains.GetGrain<IRouterGrain>(name).Describe();
        }
        catch (IOException)
        {
            // The router's stored configuration cannot be read, so the declared one replaces it.
            return null;
        }
    }
}
