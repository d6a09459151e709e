using System.Net;
using k8s;
using k8s.LeaderElection;
using k8s.LeaderElection.ResourceLock;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Routers;

namespace Pawl.Kubernetes.Reporting;

/// <summary>
/// Runs the <see cref="Allocator"/> and the <see cref="Reporter"/> on the silo that holds a Kubernetes Lease. The silos' own membership
/// would not do: while Redis is lost, a silo that was lost with it is never declared dead.
/// </summary>
internal sealed class LeaseHolder(
    KubernetesSettings settings,
    ApiServer api,
    ISiloCluster silos,
    LedgerCopy ledger,
    SiloAlarms alarms,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILoggerFactory logs) : ControllerService(lifetime, time, logs)
{
    private const string LeaseName = "pawl";
    private const string Meanwhile = "New Services get no address, status is not kept up";

    private static readonly TimeSpan ReleaseTimeout = TimeSpan.FromSeconds(2);

    protected override async Task Serve(CancellationToken stopping)
    {
        using var raised = new AlarmGroup(alarms);
        using var elector = new LeaderElector(new(new LeaseLock(api.Client, settings.Account.Namespace, LeaseName, silos.Name))
        {
            LeaseDuration = TimeSpan.FromSeconds(10),
            RenewDeadline = TimeSpan.FromSeconds(7),
            RetryPeriod = TimeSpan.FromSeconds(1),
        });
        var elected = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        elector.OnStartedLeading += () => elected.TrySetResult();
        try
        {
            await Together(stopping, elector.RunUntilLeadershipLostAsync, async end =>
            {
                await AwaitElection(elected.Task, raised, end);
                Logger.HoldingLease(LeaseName);
                await Hold(raised, end);
            });
        }
        catch (Exception failure) when (ApiServer.StatusOf(failure) is not null || failure is HttpRequestException)
        {
            // The next attempt finds out why.
        }
        finally
        {
            if (elected.Task.IsCompleted)
                await Release(stopping);
        }
    }

    /// <summary>The library keeps its failures to itself, so this looks for a Lease that nobody can hold.</summary>
    private async Task AwaitElection(Task elected, AlarmGroup raised, CancellationToken end)
    {
        while (await Task.WhenAny(elected, Task.Delay(TimeSpan.FromSeconds(15), Time, end)) != elected)
        {
            end.ThrowIfCancellationRequested();
            string? trouble = null;
            try
            {
                await api.Client.CoordinationV1.ReadNamespacedLeaseAsync(LeaseName, settings.Account.Namespace, cancellationToken: end);
            }
            catch (Exception failure) when (!end.IsCancellationRequested)
            {
                // Where the API server cannot be reached at all, the informers' alarms say so.
                trouble = ApiServer.StatusOf(failure) switch
                {
                    null => null,
                    HttpStatusCode.NotFound =>
                        $"Nobody has created the Lease {LeaseName}; the silos' service account may lack the permission.",
                    _ => $"Cannot read the Lease {LeaseName}: {ApiServer.Explain(failure)}.",
                };
            }

            raised.SetUnavailable("lease", trouble, Meanwhile);
        }

        raised.SetUnavailable("lease", null, Meanwhile);
    }

    private Task Hold(AlarmGroup raised, CancellationToken cancellation)
    {
        // Each has its own loop: a thousand Services' conditions must not hold up a new Service's address.
        var allocating = new Rounds(Time, Rounds.AuditInterval);
        var reporting = new Rounds(Time, Rounds.AuditInterval);
        var view = new ClusterView(api.Client, settings, Planner.Needs(settings) | Kinds.Slices | Kinds.Addresses, () =>
        {
            allocating.NoteChange();
            reporting.NoteChange();
        });
        var writer = new StatusWriter(api.Client, Time);
        var reports = new RouterReports(silos, Time, reporting.NoteChange);
        var allocator = new Watched(new Allocator(view, writer, Time, Logger), view, raised, "addresses");
        var reporter = new Watched(new Reporter(settings, view, ledger, reports, writer, Time), view: null, raised, "status");
        return Together(cancellation, view.Run, reports.Run, end => allocating.Run(allocator, end), end => reporting.Run(reporter, end));
    }

    /// <summary>A silo that stops deletes the Lease, so that the next need not wait for it to expire.</summary>
    private async Task Release(CancellationToken stopping)
    {
        Logger.LeaseLost(LeaseName);
        if (stopping.IsCancellationRequested)
            await Delete().WaitAsync(ReleaseTimeout, Time, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task Delete()
        {
            var leases = api.Client.CoordinationV1;
            var space = settings.Account.Namespace;
            var lease = await leases.ReadNamespacedLeaseAsync(LeaseName, space, cancellationToken: CancellationToken.None);
            if (lease.Spec.HolderIdentity != silos.Name)
                return;
            await leases.DeleteNamespacedLeaseAsync(
                LeaseName, space, new() { Preconditions = new() { ResourceVersion = lease.Metadata.ResourceVersion } },
                cancellationToken: CancellationToken.None);
        }
    }

    /// <summary>Turns a reconciler's failed requests, and its view's, into an alarm.</summary>
    private sealed class Watched(IReconciler reconciler, ClusterView? view, AlarmGroup alarms, string subject) : IReconciler
    {
        public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
        {
            try
            {
                var isDone = await reconciler.Reconcile(audit, cancellation);
                alarms.SetUnavailable(subject, view?.Trouble, Meanwhile);
                return isDone;
            }
            catch (ApiException failure)
            {
                alarms.SetUnavailable(subject, failure.Message, Meanwhile);
                return false;
            }
        }
    }
}
