using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>Keeps a router's configuration in the store, and runs the router from wherever its journal leaves off.</summary>
[Reentrant]
[SpreadPlacement]
[GrainType("router")]
internal sealed class RouterGrain : Grain, IRouterGrain, IDisposable
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromSeconds(1);

    private readonly string _key;
    private readonly Deployment _deployment;
    private readonly Roster _roster;
    private readonly ILogger _logger;
    private readonly Life _life;
    private readonly RouterFile _file;
    private readonly AlarmSet _alarms;
    private readonly Pump _auditing;
    private readonly TableReader _tables;
    private (RunningRouter Router, KeyWatch Keys)? _running;
    private string? _unreadable;

    public RouterGrain(Deployment deployment, Store store, Roster roster, TimeProvider time, ILogger<RouterGrain> logger)
    {
        (_key, _deployment, _roster, _logger, _life) = (this.GetPrimaryKeyString(), deployment, roster, logger, new(time, Fail));
        (_file, _alarms, _auditing) = (new(store, _key, time), new(logger.AlarmChanged), new(_life, Audit));
        _tables = new(() => _running?.Router.Router, () => _file.Value.Announced, () => _life.Now);
    }

    private string Purpose => $"configuration {_key}";

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        RequestContext.Clear();
        await _file.Open();
        if ((_deployment.Configurations.GetValueOrDefault(_key) ?? Unseal()) is not { } configuration)
            return;
        await _file.Change(record => record);
        await Start(configuration);
    }

    public async Task Configure(RouterConfiguration configuration, ConfigurationSource? source)
    {
        if (_deployment.Cluster is { } cluster)
        {
            var box = cluster.Sealer.Seal(SealedSource.Of(source ?? throw new ArgumentNullException(nameof(source))), Purpose);
            await _file.Change(record => record with { Source = box });
        }
        else
        {
            if (_running is null)
                await _file.Change(record => record);
            _deployment.Configurations[_key] = configuration;
        }

        _unreadable = null;
        if (_running is not var (router, keys))
        {
            await Start(configuration);
            return;
        }

        router.Configure(configuration);
        keys.Follow(configuration);
        keys.Review(_file.Value.Rollback);
    }

    public async Task<EdgeName[]> Depart(bool delete)
    {
        if (delete)
            await _file.Change(record => record with { Source = null, Announced = null, Drained = false });
        _deployment.Configurations.TryRemove(_key, out _);
        var untold = _running is var (router, _) ? await router.Depart() : [];
        Dispose();
        DeactivateOnIdle();
        if (delete && _deployment.Cluster is { } cluster)
            await cluster.Journals.Delete(_key);
        return untold;
    }

    public async Task<bool> PrepareRestart()
    {
        if (_deployment.Cluster is not null || _running is not var (running, _)
            || running.Router is not { IsRestarting: false, Configuration: { GracefulRestart.OnStop: true } configuration })
            return false;

        var now = _life.Time.GetUtcNow();
        if (await running.AnnounceRestart() is not { Count: > 0 } neighbors)
            return false;
        try
        {
            var until = now.AddSeconds(configuration.GracefulRestart.Period);
            var grace = new GracePeriod(configuration.RouterId, now, until, [.. neighbors.Select(StoredRestartNeighbor.Of)]);
            await _file.Change(record => record with { Grace = grace });
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public Task Wake(bool callRoll)
    {
        if (callRoll && _running is var (router, _))
        {
            router.CallRoll();
            _auditing.Kick();
        }

        return Task.CompletedTask;
    }

    public Task Move(SiloAddress target)
    {
        if (_running?.Router.Journal?.IsBehind != true)
            SpreadDirector.Move(this, target);
        return Task.CompletedTask;
    }

    public Task<JoinReply> Join(JoinRequest request) => Task.FromResult(
        _running?.Router.Join(request) ?? (_life.HasEnded || _file.Value.Source is not null ? JoinReply.Later : JoinReply.Unwanted));

    public Task<bool> Report(InterfaceReport report, uint bootCount) => Task.FromResult(_running?.Router.Report(report, bootCount) == true);

    public async Task<DatabaseAnswer?> Ask(DatabaseQuery query, uint bootCount)
    {
        try
        {
            return _running is var (router, _) ? await router.Ask(query, bootCount) : null;
        }
        catch (OperationCanceledException)
        {
            // The activation ended before the journal had the change. Its successor gets the query.
            return null;
        }
    }

    public async Task StoreRolledBack()
    {
        if (_running is not var (_, keys))
            return;
        var now = _life.Time.GetUtcNow();
        await _file.Change(record => record with
        {
            Rollback = record.Rollback is { } known && !keys.Fingerprints.Except(known.Secrets).Any() ? known : new(now, keys.Fingerprints),
        });
        keys.Review(_file.Value.Rollback);
    }

    public async Task<AnnouncementReply> Announce(AnnouncementChange change)
    {
        if (_running is null)
            return AnnouncementReply.NoRouter;

        var reply = AnnouncementReply.Changed;
        await _file.Change(record =>
        {
            var next = StoredAnnouncement.After(record.Announced, change);
            reply = next.Length > AnnouncementChange.MaxPrefixes ? AnnouncementReply.TooMany
                : next.SequenceEqual(record.Announced ?? []) ? AnnouncementReply.Unchanged
                : AnnouncementReply.Changed;
            return reply == AnnouncementReply.Changed ? record with { Announced = next } : null;
        });
        if (reply == AnnouncementReply.Changed)
            _running?.Router.Follow(_file.Value);
        return reply;
    }

    public Task<SourcedAnnouncement[]> Announcements() => TableReader.Whole(_tables.Announcements);

    public async Task<bool> Drain(bool isDrained)
    {
        if (_running is null)
            return false;

        await _file.Change(record => record with { Drained = isDrained });
        _running?.Router.Follow(_file.Value);
        return true;
    }

    public Task<RouteExplanation?> Explain(Prefix prefix) => Task.FromResult(_running?.Router.Router.Explain(prefix));

    public Task<RouterView?> Describe()
    {
        if (_running?.Router.Router is not { } router)
            return _unreadable is null ? Task.FromResult<RouterView?>(null) : throw new IOException(_unreadable);
        return Task.FromResult<RouterView?>(new(
            GrainContext.Address.SiloAddress!.Endpoint.Address.ToString(),
            router.Configuration,
            [.. router.Links.Select(edge => new EdgeLinks(edge.Key, edge.Value))],
            router.Interfaces.ToValueList(),
            _alarms.Raised)
        {
            HostNames = [.. router.HostNames],
            HasPages = true,
        });
    }

    public Task<RouterStatistics?> Statistics() => Task.FromResult(_running?.Router.Router.Statistics);

    public Task<ScopedLsa[]> Topology() => TableReader.Whole(_tables.Topology);

    public Task<Route[]> Routes() => TableReader.Whole(_tables.Routes);

    public Task<ScopedLsa[]> Database() => TableReader.Whole(_tables.Database);

    public Task<TablePage<Route>?> RoutesPage(TablePosition? after) => Task.FromResult(_tables.Routes(after));

    public Task<TablePage<ScopedLsa>?> DatabasePage(TablePosition? after) => Task.FromResult(_tables.Database(after));

    public Task<TablePage<ScopedLsa>?> TopologyPage(TablePosition? after) => Task.FromResult(_tables.Topology(after));

    public Task<TablePage<SourcedAnnouncement>?> AnnouncementsPage(TablePosition? after) => Task.FromResult(_tables.Announcements(after));

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_running?.Router.Journal is { } journal)
            await _life.Run(journal.CatchUp);
        Dispose();
    }

    public void Dispose()
    {
        if (_running is not null)
            _roster.Routers.Set(_key, present: false);
        _running?.Router.Dispose();
        _running = null;
        _life.Dispose();
    }

    private RouterConfiguration? Unseal()
    {
        if (_file.Value.Source is not { } box || _deployment.Cluster is not { } cluster)
            return null;

        var reading = cluster.Sealer.Open<SealedSource>(box, Purpose)?.ToSource().Read(_life.Time.GetUtcNow());
        _unreadable = reading switch
        {
            null => $"The configuration of router {_key} was sealed under another key. Give the silos that sealing.key, or apply it again.",
            { Value: null } => $"This release cannot read the configuration of router {_key}: {reading.Diagnostics.First(d => d.IsError)}",
            _ => null,
        };
        if (_unreadable is not null)
            _alarms.Set(AlarmKind.ReloadFailed, _unreadable, _life.Time.GetUtcNow());
        return reading?.Value;
    }

    private async Task Start(RouterConfiguration configuration)
    {
        // Whatever follows a damaged segment is lost, and the interfaces' mementos will say so.
        var stored = _deployment.Cluster is { } cluster ? await cluster.Journals.Open(_key, _file.Epoch) : [];
        List<JournalSegment> segments =
            [.. stored.Select(bytes => JournalSegment.Read(bytes)).TakeWhile(read => read is not null).OfType<JournalSegment>()];
        var router = new Router(configuration, _life.Now);

        // No router makes a million changes for each millisecond of its life, so this lies above every version of a predecessor.
        router.Resume(segments, new(_file.Epoch << 20), _life.Time.Moment());
        if (_file.Value.Grace is { } grace)
        {
            // It is good for one start: a process that dies in its restart may have changed the kernel's routes.
            await _file.Change(record => record with { Grace = null });
            var now = _life.Time.GetUtcNow();
            if (grace.RouterId == configuration.RouterId && now >= grace.From && now < grace.Until)
                router.Restart([.. grace.Neighbors.Select(neighbor => neighbor.ToNeighbor())], grace.Until - now, _life.Now);
        }

        GrainMetrics.RouterTakenOver(router.Journal.Count > 0 ? 1 : 0);
        if (router.Journal.Count > 0)
            _logger.RouterResumed(configuration.Name, configuration.RouterId, router.Journal.Count);
        else
            _logger.RouterStarted(configuration.Name, configuration.RouterId);

        _alarms.Clear("");
        var scope = new RouterScope(_key, _file.Epoch, _deployment, GrainFactory, _life.Time, _alarms);
        _running = (new(scope, _life.Part(), router, _file.Value), new(scope));
        _running.Value.Keys.Follow(configuration);
        _roster.Routers.Set(_key, present: true);
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        _ = _life.Run(Review);
    }

    /// <summary>Key lifetimes go by the wall clock, which may jump, so no timer can be set for them.</summary>
    private async Task Review()
    {
        for (var isRestartTold = false; _running is var (router, keys);)
        {
            if (!isRestartTold && router.Router.RestartOutcome?.Name() is { } outcome)
            {
                _logger.RestartEnded(router.Router.Configuration.Name, outcome);
                isRestartTold = true;
            }

            keys.Review(_file.Value.Rollback);
            router.ReviewEdges();
            await Task.Delay(ReviewInterval, _life.Time, _life.Ending);
        }
    }

    /// <summary>Notices a store that was flushed or restored under a running router, and gives it back what the router knows.</summary>
    private async Task Audit()
    {
        try
        {
            if (!await _file.IsLost())
                return;
            _running?.Router.Journal?.StartOver();
            await StoreRolledBack();
        }
        catch (IOException)
        {
            // The store has raised its own alarm, and the next roll call tries again.
        }
    }

    private void Fail(Exception failure)
    {
        Dispose();
        DeactivateOnIdle();
        if (failure.IsSuperseded())
            _logger.Superseded(_key);
        else
            _logger.Faulted(failure, _key);
    }
}
