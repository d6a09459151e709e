using Microsoft.Extensions.Logging;
using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Routers;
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

    public AlarmSet Alarms { get; } = new(logger.AlarmChanged);

    public RunningRouter? Running { get; private set; }

    /// <summary>Runs the router as the store has it, if it does.</summary>
    public Task Activate() => Drive(new Activated(), source: null);

    /// <param name="source">What a cluster stores. One process needs none.</param>
    public Task Apply(RouterConfiguration configuration, ConfigurationSource? source) => Drive(new Applied(configuration), source);

    public void Dispose()
    {
        Lifecycle.Handle(new Deactivated());
        Running?.Dispose();
        Running = null;
    }

    private async Task Drive(Event happened, ConfigurationSource? source)
    {
        while (Lifecycle.Handle(happened) is { } effect)
        {
            try
            {
                happened = await CarryOut(effect, source);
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

    private async Task<Event> CarryOut(Effect effect, ConfigurationSource? source)
    {
        switch (effect)
        {
            case ReadRecord:
                await record.Read();
                return ReadConfiguration(raisesAlarm: source is null);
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
                if (commit.Applied is not null)
                    await Commit(commit.Applied, source);
                break;
            case CommitChange commit:
                await Commit(commit.Applied, source);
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

    private async Task Commit(RouterConfiguration configuration, ConfigurationSource? source)
    {
        var tables = StoredTable.After(record.Value.Tables, Running?.Instances.Select(it => it.Router) ?? [], configuration);
        if (deployment.Cluster is not { } cluster)
        {
            if (!(tables ?? []).Select(it => it.Place()).SequenceEqual((record.Value.Tables ?? []).Select(it => it.Place())))
                await record.Change(stored => stored with { Tables = tables });
            deployment.Configurations[key] = configuration;
            return;
        }

        var box = cluster.Sealer.Seal(SealedSource.Of(source!), _sealPurpose);
        await record.Change(stored => stored with { Source = box, Tables = tables });
    }

    private RecordRead ReadConfiguration(bool raisesAlarm)
    {
        if (record.Value.Source is not { } box || deployment.Cluster is not { } cluster)
            return new(deployment.Configurations.GetValueOrDefault(key), Problem: null);

        var source = cluster.Sealer.Open<SealedSource>(box, _sealPurpose)?.ToSource();
        var reading = source is null ? null : deployment.ReadConfiguration(source, background.Time.GetUtcNow());
        var problem = reading switch
        {
            null => $"The configuration of router {key} was sealed under another key. Give the silos that sealing.key, or apply it again.",
            { Value: null } => $"This release cannot read the configuration of router {key}: {reading.Diagnostics.First(d => d.IsError)}",
            _ => null,
        };
        if (raisesAlarm)
            Alarms.Set(AlarmKind.ReloadFailed, problem, background.Time.GetUtcNow());
        return new(reading?.Value, problem);
    }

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
        var routers = configuration.Protocols().ConvertAll(protocol => Resume(configuration.For(protocol), restart));
        _journals.Clear();

        var lsas = routers.Sum(router => router.Journal.Count);
        GrainMetrics.RouterTakenOver(lsas > 0 ? 1 : 0);
        if (lsas > 0)
            logger.RouterResumed(configuration.Name, configuration.RouterId, lsas);
        else
            logger.RouterStarted(configuration.Name, configuration.RouterId);

        Alarms.Clear(subject: "");
        var scope = new RouterScope(key, record.Ownership.Epoch, deployment, grains, background.Time, Alarms, logger);
        Running = new(scope, background.Part(), configuration, routers, record.Value);
    }

    /// <summary>This is where an instance's failover resumes: its database comes back from the journal.</summary>
    private Router Resume(RouterConfiguration configuration, Restart? restart)
    {
        var now = background.Time.Moment();
        var router = new Router(configuration, now.Instant);
        var journal = restart is null ? _journals.GetValueOrDefault(configuration.Protocol) : null;
        router.Resume(journal ?? [], record.Ownership.FirstVersion, now);
        if (deployment.Recovery is not null)
            router.DoubtPredecessor();
        if (restart?.Neighbors.Where(neighbor => neighbor.Protocol == configuration.Protocol).ToValueList() is { Count: > 0 } neighbors)
            router.Restart(neighbors, restart.Left, restart.WasAnnounced, now.Instant);
        return router;
    }

    private sealed record Restart(ValueList<RestartNeighbor> Neighbors, TimeSpan Left, bool WasAnnounced);
}
