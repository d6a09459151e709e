using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Management;
using Pawl.Protocol.Alarms;

namespace Pawl.Kubernetes;

/// <summary>
/// Only the oldest silo follows Kubernetes. It claims a record in the store and then lists everything anew, so a predecessor that
/// was frozen or cut off finds the record taken before it can act on what it last saw.
/// </summary>
internal sealed class Leadership(
    KubernetesSettings settings,
    ApiServer api,
    IsLeader isLeader,
    Store store,
    Deployment deployment,
    IRouterCatalog catalog,
    Commands commands,
    IGrainFactory grains,
    SiloAlarms alarms,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILoggerFactory logs) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AuditInterval = TimeSpan.FromSeconds(30);

    /// <summary>Gathers the events of one rollout into one round.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(100);

    /// <summary>Exported logs carry the category, so it stays as it was released.</summary>
    private readonly ILogger _logger = logs.CreateLogger("Pawl.Silo.Kubernetes.Leadership");

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted).WaitAsync(stopping.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (!stopping.IsCancellationRequested)
        {
            var leads = isLeader();
            if (leads)
                await Lead(stopping.Token);
            await Task.Delay(leads ? RetryInterval : PollInterval, time, stopping.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Lead(CancellationToken stopping)
    {
        try
        {
            var record = new ClaimedRecord<Ledger>(store, deployment.Cluster!.Sealer, "kubernetes", "ledger");
            var ledger = await record.Claim(time.GetUtcNow()) ?? new();
            _logger.Leading(settings.Server.Authority);
            using var term = new Term(settings, record, catalog, commands, grains, alarms, time, _logger);
            await Serve(term, ledger, stopping);
        }
        catch (SupersededException)
        {
            _logger.Superseded();
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // The store has raised its own alarm, or the silo is stopping.
        }
        catch (Exception failure)
        {
            // A fault here must not take the routers down with the silo.
            _logger.Faulted(failure);
        }
    }

    private async Task Serve(Term term, Ledger ledger, CancellationToken stopping)
    {
        // Each reconciler has its own loop: a slow deletion of a router must not hold up the withdrawal of an address.
        var routersDue = Channel.CreateBounded<bool>(1);
        var announcementsDue = Channel.CreateBounded<bool>(1);
        var view = new ClusterView(api.Client, settings, () =>
        {
            routersDue.Writer.TryWrite(true);
            announcementsDue.Writer.TryWrite(true);
        });
        Announcer? announcer = null;
        var routers = new RouterReconciler(term, view, ledger, router =>
        {
            announcer!.Forget(router);
            announcementsDue.Writer.TryWrite(true);
        });
        announcer = new(term, view, () => routers.Routers);

        using var end = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task[] parts =
            [view.Run(end.Token), Repeat(routers, routersDue, end.Token), Repeat(announcer, announcementsDue, end.Token), WhileLeading()];
        var first = await Task.WhenAny(parts);
        await end.CancelAsync();
        await Task.WhenAll(parts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;

        async Task WhileLeading()
        {
            while (isLeader())
            {
                const string Meanwhile = " Routers and announcements stay as they are, and the silo keeps trying.";
                term.Alarm(AlarmKind.KubernetesUnavailable, "", view.Trouble is { } trouble ? [trouble] : [], after: Meanwhile);
                await Task.Delay(PollInterval, time, end.Token);
            }
        }
    }

    private async Task Repeat(IReconciler reconciler, ChannelReader<bool> changes, CancellationToken cancellation)
    {
        var audited = time.GetTimestamp();
        while (true)
        {
            changes.TryRead(out _);
            var audit = time.GetElapsedTime(audited) >= AuditInterval;
            var isDone = false;
            audited = audit ? time.GetTimestamp() : audited;
            try
            {
                isDone = await reconciler.Reconcile(audit, cancellation);
            }
            catch (IOException)
            {
                // The store has raised its own alarm.
            }

            using var pause = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            pause.CancelAfter(isDone ? AuditInterval : RetryInterval);
            await ((Task)changes.WaitToReadAsync(pause.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(Settling, time, cancellation);
        }
    }
}
