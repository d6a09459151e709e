using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Kubernetes.Routers;

namespace Pawl.Kubernetes.Announcing;

/// <summary>Runs an <see cref="Announcer"/> under the leading silo's policy, so that all silos agree while their options change.</summary>
internal sealed class AnnouncingService(
    KubernetesSettings settings,
    ApiServer api,
    LedgerCopy ledger,
    Roster roster,
    IGrainFactory grains,
    SiloAlarms alarms,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILoggerFactory logs) : ControllerService(lifetime, time, logs)
{
    /// <summary>How soon a router that has come to this silo is told.</summary>
    private static readonly TimeSpan RoundInterval = TimeSpan.FromSeconds(1);

    protected override async Task Serve(CancellationToken stopping)
    {
        if (ledger.Value.Policy is not { } policy)
            return;

        using var raised = new AlarmGroup(alarms);
        var rounds = new Rounds(Time, RoundInterval);
        var view = new ClusterView(api.Client, settings with { Services = policy.ToChoice() }, Announcer.Needs(policy), rounds.NoteChange);
        var announcer = new Announcer(policy, view, ledger, roster, grains, raised, Logger);
        await Together(stopping, view.Run, end => rounds.Run(announcer, end), WhilePolicyStands);

        async Task WhilePolicyStands(CancellationToken end)
        {
            while (ledger.Value.Policy == policy)
                await Task.Delay(PollInterval, Time, end);
        }
    }
}
