using System.Collections.Immutable;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes;

/// <summary>Creates, changes and deletes routers until they are what the last good declaration asks for.</summary>
/// <param name="changed">Told the name of a router that has been created or changed.</param>
internal sealed class RouterReconciler(Term term, ClusterView view, Ledger ledger, Action<string> changed) : IReconciler
{
    /// <summary>What each router was last seen to run. An audit forgets it, and so undoes changes made by hand.</summary>
    private readonly Dictionary<string, RouterConfiguration> _running = [];
    private volatile Ledger _ledger = ledger;
    private Ledger _stored = ledger;
    private (Declaration? Declared, ImmutableDictionary<string, NodeFacts>? Nodes, RouterPlan? Plan) _planned;

    public IReadOnlyList<DeclaredRouter> Routers => _ledger.Routers;

    public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
    {
        if (Plan() is not { } plan)
            return true;
        if (audit)
            _running.Clear();

        var unwanted = _ledger.Routers.Where(router => !plan.Routers.ContainsKey(router.Name) && !IsHeld(router)).ToList();
        var unsure = plan.Routers.Values.Where(router => _running.GetValueOrDefault(router.Name) != router.Configuration).ToList();
        if (!audit && unwanted.Count + unsure.Count == 0 && _ledger == _stored)
            return true;

        // New routers enter the ledger before they are created, or a crash could leave one that is never deleted. The write also fails if
        // another silo leads now.
        var listed = _ledger.Routers.Select(router => router.Name).ToHashSet();
        var added = unsure.Where(router => !listed.Contains(router.Name)).Select(router => router.Entry);
        _ledger = _ledger with { Routers = [.. _ledger.Routers, .. added] };
        await Store();

        // Deletions go first, since they free links and tables.
        List<string> troubles = [];
        foreach (var router in unwanted)
            await Attempt($"Router {router.Name} could not be deleted.", () => Delete(router.Name));
        foreach (var router in unsure)
            await Attempt($"{router.Source.Path} could not be applied to router {router.Name}.", () => Apply(router));
        if (_ledger != _stored)
            await Store();
        term.Alarm(AlarmKind.ReloadFailed, "routers", troubles);
        return troubles.Count == 0;

        bool IsHeld(DeclaredRouter router) => router.Node is { } node && plan.Held.ContainsKey(node);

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

    /// <summary>Null until all has been listed, and while no declaration has ever been good.</summary>
    private RouterPlan? Plan()
    {
        if (view is not { ConfigMaps.Items: { } maps, Secrets.Items: { } secrets, Nodes.Items: { } nodes })
            return null;
        var declared = maps.Values.FirstOrDefault() is { } files
            ? new Declaration(files, secrets.Values.FirstOrDefault() ?? new([]))
            : null;
        if (declared == _planned.Declared && nodes == _planned.Nodes)
            return _planned.Plan;

        var plan = Make(declared);
        var name = term.Settings.ConfigMap;
        var errors = plan?.Errors ?? ["It does not exist. To delete every router, leave it empty."];
        var outcome = _ledger.Good is null ? "no router is made from it" : "the last good one runs on";
        term.Alarm(AlarmKind.ReloadFailed, "declaration", errors, $"The ConfigMap {name} was refused, and {outcome}. ");
        if (errors.Count > 0)
        {
            // The new declaration is refused. Nodes that come and go are still followed, under the last good one.
            plan = Make(_ledger.Good) is { Errors: [] } good ? good : null;
        }
        else if (declared != _ledger.Good)
        {
            _ledger = _ledger with { Good = declared };
            term.Logger.Declared(name, plan!.Routers.Count);
            foreach (var warning in plan.Warnings)
                term.Logger.DeclarationWarning(warning);
        }

        var held = plan?.Held.Select(node => $"Node {node.Key} gets no new router. {node.Value}") ?? [];
        term.Alarm(AlarmKind.ReloadFailed, "nodes", [.. held.Order(StringComparer.Ordinal)]);
        term.Alarm(AlarmKind.ReloadFailed, "routers", []);
        _planned = (declared, nodes, plan);
        return plan;

        RouterPlan? Make(Declaration? from) => from is null ? null : new(from, nodes.Values, _ledger.Routers, term.Time.GetUtcNow());
    }

    private async Task Store()
    {
        var written = _ledger;
        await term.Record.Write(written);
        _stored = written;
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
        var differs = await Running(router.Name) != router.Configuration;
        if (differs)
        {
            await term.Record.Confirm();
            await term.Commands.Apply(router.Source, dryRun: false);
        }

        _running[router.Name] = router.Configuration;
        _ledger = _ledger.With(router.Entry);
        if (differs)
            changed(router.Name);
    }

    private async Task<RouterConfiguration?> Running(string name)
    {
        try
        {
            return (await term.Grains.GetGrain<IRouterGrain>(name).Describe())?.Configuration;
        }
        catch (IOException)
        {
            // The router's stored configuration cannot be read, so the declared one replaces it.
            return null;
        }
    }
}
