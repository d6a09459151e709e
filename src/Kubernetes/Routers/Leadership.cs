using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Management;

namespace Pawl.Kubernetes.Routers;

/// <summary>
/// Only the oldest silo makes the routers. It claims a record in the store and then lists everything anew, so a predecessor that
/// was frozen or cut off finds the record taken before it can act on what it last saw.
/// </summary>
internal sealed class Leadership(
    KubernetesSettings settings,
    ApiServer api,
    ISiloCluster silos,
    Store store,
    Deployment deployment,
    IRouterCatalog catalog,
    Commands commands,
    IGrainFactory grains,
    SiloAlarms alarms,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILoggerFactory logs) : ControllerService(lifetime, time, logs)
{
    protected override async Task Serve(CancellationToken stopping)
    {
        if (!silos.IsLeader)
            return;

        var record = Ledger.In(store, deployment);
        var ledger = await record.Claim(Time.GetUtcNow()) ?? new();
        Logger.Leading(settings.Server.Authority);
        using var raised = new AlarmGroup(alarms);
        var rounds = new Rounds(Time, Rounds.AuditInterval);
        var view = new ClusterView(api.Client, settings, Planner.Needs(settings), rounds.NoteChange);
        var routers = new RouterReconciler(new(settings, record, catalog, commands, grains, raised, Time, Logger), view, ledger);
        try
        {
            await Together(stopping, view.Run, end => rounds.Run(routers, end), WhileLeading);
        }
        catch (SupersededException)
        {
            Logger.Superseded();
        }

        async Task WhileLeading(CancellationToken end)
        {
            while (silos.IsLeader)
            {
                raised.SetUnavailable("", view.Trouble, "The routers stay as they are");
                await Task.Delay(PollInterval, Time, end);
            }
        }
    }
}
