using Microsoft.Extensions.Logging;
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
    private List<JournalSegment> _journal = [];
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
            case OpenJournal when deployment.Journals is { } journals:
                // Whatever follows a damaged segment is lost, and the interfaces' checkpoints will say so.
                var segments = (await journals.Open(key, record.Ownership.Epoch)).Select(bytes => JournalSegment.Read(bytes));
                _journal = [.. segments.TakeWhile(segment => segment is not null).OfType<JournalSegment>()];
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
                Running!.Configure(reconfigure.Configuration);
                break;
        }

        return new Done();
    }

    private async Task Commit(RouterConfiguration configuration, ConfigurationSource? source)
    {
        if (deployment.Cluster is not { } cluster)
        {
            deployment.Configurations[key] = configuration;
            return;
        }

        var box = cluster.Sealer.Seal(SealedSource.Of(source!), _sealPurpose);
        await record.Change(stored => stored with { Source = box });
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
    private (ValueList<RestartNeighbor> Neighbors, TimeSpan Left, bool WasAnnounced)? RestartOf(
        RouterConfiguration router, DateTimeOffset now)
    {
        var crash = deployment.Recovery?.TakeCrash(key, router.RouterId);
        if (_grace is { } grace)
        {
            return grace.RouterId == router.RouterId && now >= grace.From && now < grace.Until
                ? ([.. grace.Neighbors.Select(neighbor => neighbor.ToNeighbor())], grace.Until - now, true)
                : null;
        }

        var period = TimeSpan.FromSeconds(router.GracefulRestart.Period);
        return router.GracefulRestart.AfterCrash && crash is var (ago, neighbors) && ago < period ? (neighbors, period - ago, false) : null;
    }

    /// <summary>This is where a router's failover resumes: its database comes back from the journal.</summary>
    private void Start(RouterConfiguration configuration)
    {
        var now = background.Time.Moment();
        var router = new Router(configuration, now.Instant);
        var restart = RestartOf(configuration, now.Wall);
        router.Resume(restart is null ? _journal : [], record.Ownership.FirstVersion, now);
        _journal = [];
        if (deployment.Recovery is not null)
            router.DoubtPredecessor();
        if (restart is var (neighbors, left, wasAnnounced))
            router.Restart(neighbors, left, wasAnnounced, now.Instant);

        GrainMetrics.RouterTakenOver(router.Journal.Count > 0 ? 1 : 0);
        if (router.Journal.Count > 0)
            logger.RouterResumed(configuration.Name, configuration.RouterId, router.Journal.Count);
        else
            logger.RouterStarted(configuration.Name, configuration.RouterId);

        Alarms.Clear(subject: "");
        var scope = new RouterScope(key, record.Ownership.Epoch, deployment, grains, background.Time, Alarms);
        Running = new(scope, background.Part(), router, record.Value);
    }
}
