using Microsoft.Extensions.Logging;
using Pawl.Grains.Formats;
using Pawl.Grains.History;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Takeover;
using static Pawl.Protocol.Failover.RouterLifecycle;

namespace Pawl.Grains.Routers;

/// <summary>
/// Starts and reconfigures a router, by carrying out the effects of a <see cref="RouterLifecycle"/>. Call it one at a time.
/// </summary>
internal sealed class RouterHost(
    string key, Deployment deployment, IGrainFactory grains, RouterRecordKeeper record, BackgroundWork background, ILogger logger)
    : IDisposable
{
    private readonly string _sealPurpose = $"configuration {key}";
    private readonly Dictionary<RoutingProtocol, List<JournalSegment>> _journals = [];
    private GracePeriod? _grace;

    public RouterLifecycle Lifecycle { get; } = new();

    public RouterHistory History { get; } = new(key, deployment.History, background.Time, logger);

    public AlarmSet Alarms => field ??= new((alarm, isRaised) =>
    {
        logger.AlarmChanged(alarm, isRaised);
        History.AlarmChanged(alarm, isRaised);
    });

    public RunningRouter? Running { get; private set; }

    /// <summary>Runs the router as the store has it, if it does.</summary>
    public Task Activate() => Drive(new Activated(), change: null);

    /// <param name="change">Only a cluster stores it.</param>
    public Task Apply(RouterConfiguration configuration, RecordChange change) => Drive(new Applied(configuration), change);

    public byte[] Seal(ConfigurationSource source) => deployment.Cluster!.Sealer.Seal(SealedSource.Of(source), _sealPurpose);

    /// <summary>Reads what <see cref="Seal"/> has made.</summary>
    public RecordRead Read(byte[] box)
    {
        var source = deployment.Cluster!.Sealer.Open<SealedSource>(box, _sealPurpose)?.ToSource();
        var reading = source is null ? null : deployment.ReadConfiguration(source, background.Time.GetUtcNow());
        return new(reading?.Value, reading switch
        {
            null => $"The configuration of router {key} was sealed under another key. Give the silos that sealing.key, or apply it again.",
            { Value: null } => $"This release cannot read the configuration of router {key}: {reading.Diagnostics.First(d => d.IsError)}",
            _ => null,
        });
    }

    /// <summary>Null in one process, where the catalog has the file.</summary>
    public ShownConfiguration? ShowConfiguration() =>
        (record.Value.Trial?.Source ?? record.Value.Source) is { } box
        && Running is not null && deployment.Cluster?.Sealer.Open<SealedSource>(box, _sealPurpose) is { } source
            ? ShownConfiguration.Of(source.Path, source.Text, key)
            : null;

    public void Dispose()
    {
        Lifecycle.Handle(new Deactivated());
        Running?.Dispose();
        Running = null;
        History.Dispose();
    }

    private async Task Drive(Event happened, RecordChange? change)
    {
        while (Lifecycle.Handle(happened) is { } effect)
        {
            try
            {
                happened = await CarryOut(effect, change);
            }
            catch (IOException)
            {
                Lifecycle.Handle(new StoreFailed());
                throw;
            }
        }

        if (Lifecycle.Current is Ended)
            throw new SupersededException();
    }

    private async Task<Event> CarryOut(Effect effect, RecordChange? change)
    {
        switch (effect)
        {
            case ReadRecord:
                await record.Read();
                return ReadConfiguration(raisesAlarm: change is null);
            case ClaimRecord:
                return await record.TryClaim() ? new Done() : new RecordChanged();
            case OpenJournals open when deployment.Journals is { } journals:
                foreach (var protocol in open.Configuration.Protocols())
                {
                    // Whatever follows a damaged segment is lost, and the interfaces' checkpoints will say so.
                    var stored = await journals.Open(protocol.Qualify(key), record.Ownership.Epoch);
                    var segments = stored.Select(bytes => JournalSegment.Read(bytes));
                    _journals[protocol] = [.. segments.TakeWhile(segment => segment is not null).OfType<JournalSegment>()];
                }

                break;
            case CommitStart commit:
                // A grace period is good for one start: a process that dies in its restart may have changed the kernel's routes.
                _grace = record.Value.Grace;
                if (_grace is not null)
                    await record.Change(stored => stored with { Grace = null });
                if (deployment.Recovery?.Handover?.InterfaceIds is { Count: > 0 } ids)
                    await record.Change(stored => stored with { InterfaceIds = [.. ids] });
                if (commit.Applied is not null)
                    await Commit(commit.Applied, change);
                break;
            case CommitChange commit:
                await Commit(commit.Applied, change);
                break;
            case Run run:
                Start(run.Configuration);
                break;
            case Reconfigure reconfigure:
                await Running!.Configure(reconfigure.Configuration);
                break;
        }

        return new Done();
    }

    private async Task Commit(RouterConfiguration configuration, RecordChange? change)
    {
        var tables = StoredTable.After(record.Value.Tables, Running?.Instances.Select(it => it.Router) ?? [], configuration);
        if (deployment.Cluster is null)
        {
            if (!(tables ?? []).Select(it => it.Place()).SequenceEqual((record.Value.Tables ?? []).Select(it => it.Place())))
                await record.Change(stored => stored with { Tables = tables });
            deployment.Configurations[key] = configuration;
            return;
        }

        if (change!.AtOnce)
            record.Amend(Changed);
        else
            await record.Change(Changed);

        RouterRecord Changed(RouterRecord stored) => change.Make(stored) with { Tables = tables };
    }

    /// <summary>A change on trial is run even after its deadline, so that it is undone in the one way that tidies up after it.</summary>
    private RecordRead ReadConfiguration(bool raisesAlarm)
    {
        if ((record.Value.Trial?.Source ?? record.Value.Source) is not { } box || deployment.Cluster is null)
            return new(deployment.Configurations.GetValueOrDefault(key), Problem: null);

        var read = Read(box);
        if (raisesAlarm)
            Alarms.Set(AlarmKind.ReloadFailed, read.Problem, background.Time.GetUtcNow());
        return read;
    }

    /// <summary>Never null, even with no neighbor: whatever an earlier Pawl has left in the journal is out of date.</summary>
    private static Restart RestartOf(Handover handover, RoutingProtocol protocol) =>
        handover.Restarts.FirstOrDefault(restart => restart.Protocol == protocol) is { } inherited
            ? new(inherited.Neighbors, inherited.Left, inherited.WasAnnounced)
            : new([], TimeSpan.Zero, WasAnnounced: false);

    /// <summary>Null unless the router comes back by a graceful restart, which takes its database from the neighbors.</summary>
    private Restart? RestartOf(RouterConfiguration router, DateTimeOffset now)
    {
        var crash = deployment.Recovery?.TakeCrash(key, router.RouterId);
        if (_grace is { } grace)
        {
            return grace.RouterId == router.RouterId && now >= grace.From && now < grace.Until
                ? new([.. grace.Neighbors.Select(neighbor => neighbor.ToNeighbor())], grace.Until - now, true)
                : null;
        }

        var period = TimeSpan.FromSeconds(router.GracefulRestart.Period);
        return router.GracefulRestart.AfterCrash && crash is var (ago, neighbors) && ago < period
            ? new(neighbors, period - ago, false)
            : null;
    }

    private void Start(RouterConfiguration configuration)
    {
        var restart = RestartOf(configuration, background.Time.GetUtcNow());
        var handover = deployment.Recovery?.TakeHandover();
        var routers = configuration.Protocols()
            .ConvertAll(protocol => Resume(configuration.For(protocol), handover is null ? restart : RestartOf(handover, protocol)));
        _journals.Clear();

        var lsas = routers.Sum(router => router.Journal.Count);
        GrainMetrics.RouterTakenOver(lsas > 0 ? 1 : 0);
        if (lsas > 0)
            logger.RouterResumed(configuration.Name, configuration.RouterId, lsas);
        else
            logger.RouterStarted(configuration.Name, configuration.RouterId);

        Alarms.Clear(subject: "");
        History.Start(configuration, record.Ownership.Epoch, lsas);
        var scope = new RouterScope(key, record.Ownership.Epoch, deployment, grains, background.Time, Alarms, logger) { History = History };
        Running = new(scope, background.Part(), configuration, routers, record.Value);
    }

    /// <summary>This is where an instance's failover resumes: its database comes back from the journal.</summary>
    private Router Resume(RouterConfiguration configuration, Restart? restart)
    {
        var now = background.Time.Moment();
        var router = new Router(configuration, now.Instant);
        var journal = restart is null ? _journals.GetValueOrDefault(configuration.Protocol) : null;
        router.Recovery.Resume(journal ?? [], record.Ownership.FirstVersion, now);
        if (deployment.Recovery is not null)
            router.Recovery.DoubtPredecessor();
        if (restart?.Neighbors.Where(neighbor => neighbor.Protocol == configuration.Protocol).ToValueList() is { Count: > 0 } neighbors)
            router.Recovery.Restart(neighbors, restart.Left, restart.WasAnnounced, now.Instant);
        return router;
    }

    private sealed record Restart(ValueList<RestartNeighbor> Neighbors, TimeSpan Left, bool WasAnnounced);
}
