using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.History;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>Answers a router's calls. Those that change its record take turns; those of its interfaces never wait for them.</summary>
[Reentrant]
[SpreadPlacement]
[GrainType("router")]
internal sealed class RouterGrain : Grain, IRouterGrain, IDisposable
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromSeconds(1);

    private readonly string _key;
    private readonly Deployment _deployment;
    private readonly Roster _roster;
    private readonly SiloAlarms _siloAlarms;
    private readonly ILogger _logger;
    private readonly BackgroundWork _background;
    private readonly RouterRecordKeeper _record;
    private readonly RouterHost _host;
    private readonly TableReader _tables;
    private readonly DroppedProtocols _dropped;
    private readonly Pump _auditing;
    private readonly Pump _undoing;
    private readonly RecordTurns _turns;
    private readonly RouterTrial _trial;
    private readonly AnnouncementKeeper _announcements;
    private Instant _auditedAt;
    private Instant _arrivesBy = Instant.LongAgo;
    private bool _isListed;
    private bool _isDeparting;

    public RouterGrain(
        IGrainContext context, IGrainRuntime runtime, Deployment deployment, Store store, Roster roster, TimeProvider time,
        ILogger<RouterGrain> logger)
        : base(context, runtime)
    {
        _key = this.GetPrimaryKeyString();
        _deployment = deployment;
        _roster = roster;
        _siloAlarms = store.Alarms;
        _logger = logger;
        _background = new(time, onFailure: Fail);
        _record = new(store, _key, time, storeWentBack: StoreLostRecord);
        _host = new(_key, deployment, GrainFactory, _record, _background, logger);
        _tables = new(() => Cores, () => _record.Value.Announced, () => _background.Now);
        _dropped = new(_key, deployment, GrainFactory, _record, time);
        _auditing = new(_background, Audit);
        _turns = new(_key, _record, _background, superseded: Fail);
        _trial = new(_key, _host, _record, _background, logger);
        _announcements = new(_record, _turns, running: () => _isDeparting ? null : _host.Running);
        _undoing = new(_background, Undo);
        _auditedAt = _background.Now;
    }

    /// <summary>One for each instance. There are none unless the router runs.</summary>
    internal List<Router> Cores => Instances.ConvertAll(instance => instance.Router);

    internal Archive? History => _host.History.Archive;

    private List<RunningInstance> Instances => _host.Running?.Instances ?? [];

    private IEnumerable<JournalWriter> Journals => _host.Running?.Journals ?? [];

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        RequestContext.Clear();
        await _host.Activate();
        if (_deployment.Cluster is not null && _host.Running is not null)
            _arrivesBy = _background.Now + TimeLimits.Arrival;
        StayIfRunning();
    }

    public Task Configure(RouterConfiguration configuration, ConfigurationSource? source) => Apply(() =>
    {
        var box = _deployment.Cluster is null ? null : _host.Seal(source ?? throw new ArgumentNullException(nameof(source)));
        return _host.Apply(configuration, new(record => record with { Source = box, Trial = null }));
    });

    public Task ConfigureOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds) =>
        Apply(() => _trial.Begin(configuration, source, seconds));

    public Task<Confirmation> Confirm() => _turns.Take(_trial.Confirm);

    public Task<EdgeName[]> Depart(bool delete) => _turns.Take(async () =>
    {
        _isDeparting = true;
        try
        {
            if (delete)
                await _record.Change(record => record.WithoutRouter());
        }
        catch (IOException)
        {
            _isDeparting = false;
            throw;
        }

        return await Withdraw(delete);
    });

    public async Task<bool> PrepareRestart()
    {
        if (_deployment.Cluster is not null || Cores.Exists(core => core.IsRestarting)
            || _host.Running is not { Configuration: { GracefulRestart.OnStop: true } configuration } running)
            return false;

        var now = _background.Time.GetUtcNow();
        if (await running.AnnounceRestart() is not { Count: > 0 } neighbors)
            return false;
        try
        {
            var until = now.AddSeconds(configuration.GracefulRestart.Period);
            var grace = new GracePeriod(configuration.RouterId, now, until, [.. neighbors.Select(StoredRestartNeighbor.Of)]);
            await _turns.Take(() => _record.Change(record => record with { Grace = grace }));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public Task Wake(bool callRoll)
    {
        if (callRoll)
        {
            Instances.ForEach(instance => instance.CallRoll());
            _auditing.Kick();
        }

        return Task.CompletedTask;
    }

    public Task Move(SiloAddress target)
    {
        if (!Journals.Any(journal => journal.IsBehind))
            SpreadDirector.Move(this, target);
        return Task.CompletedTask;
    }

    public Task<JoinReply> Join(JoinRequest request) => Task.FromResult(_host.Running is { } running
        ? running[request.Protocol]?.Join(request) ?? JoinReply.Unwanted
        : _host.Lifecycle.ReplyWhileNotRunning);

    public Task<bool> Report(InterfaceReport report, uint bootCount) =>
        Task.FromResult(_host.Running?[report.Identity.Protocol]?.Report(report, bootCount) == true);

    public async Task<DatabaseAnswer?> Ask(DatabaseQuery query, uint bootCount)
    {
        try
        {
            return _host.Running?[query.Interface.Protocol] is { } instance ? await instance.Ask(query, bootCount) : null;
        }
        catch (OperationCanceledException)
        {
            // The activation ended before the journal had the change. Its successor gets the query.
            return null;
        }
    }

    public Task StoreRolledBack() => _turns.Take(() =>
    {
        if (_host.Running is null)
            throw new IOException($"The store has gone back, and has lost router {_key}. Apply its configuration again.");
        NoteRollback();
        return _record.Save();
    });

    public Task<AnnouncementReply> Announce(AnnouncementChange change) => _announcements.Change(change);

    public Task<bool> Drain(bool isDrained) => _turns.Take(async () =>
    {
        if (_host.Running is null)
            return false;

        await _record.Change(record => record with { Drained = isDrained });
        _host.Running?.Follow(_record.Value);
        return true;
    });

    public Task<RouterView?> Describe() => OnceArrived(DescribeAtOnce);

    internal RouterView? DescribeAtOnce()
    {
        if (_host.Lifecycle.Current is RouterLifecycle.Unreadable(var problem))
            throw new IOException(problem);
        return _host.Running?.Describe(GrainContext.Address.SiloAddress!.Endpoint.Address.ToString());
    }

    public Task<KernelRouteView> KernelRoutes(EdgeName edge, WatchKernelRoutes question) =>
        _deployment.Edge(_key, edge).Ask(question, _background.Ending);

    public Task<ShownConfiguration?> ShowConfiguration() => Task.FromResult(_host.ShowConfiguration());

    public Task<RouteExplanation?> Explain(Prefix prefix) => OnceArrived(() => _tables.Explain(prefix));

    public Task<EventPage?> Events(EventQuery query) => _host.History.Ask(past => past.Events(query));

    public Task<Flap[]?> Flaps(EventQuery query) => _host.History.Ask(past => past.Flaps(query.Since).ToArray());

    public Task<PastRoute?> RouteAt(Prefix prefix, DateTimeOffset at) => _host.History.Ask(past => past.Route(prefix, at));

    public Task<PastGraph?> GraphAt(RoutingProtocol protocol, DateTimeOffset at) => _host.History.Ask(past => past.Graph(protocol, at));

    public Task<RouterStatistics?> Statistics() => OnceArrived(() => Cores.FirstOrDefault()?.Statistics);

    public Task<RouterStatistics[]> InstanceStatistics() => OnceArrived(() => Cores.Select(core => core.Statistics).ToArray());

    public Task<SourcedAnnouncement[]> Announcements() => TableReader.Whole(_tables.Announcements);

    public Task<ScopedLsa[]> Topology() => TableReader.Whole(_tables.Topology);

    public Task<Route[]> Routes() => OnceArrived(() => TableReader.Whole(_tables.Routes)).Unwrap();

    public Task<ScopedLsa[]> Database() => TableReader.Whole(_tables.Database);

    public Task<TablePage<Route>?> RoutesPage(TablePosition? after) => OnceArrived(() => _tables.Routes(after));

    public Task<TablePage<ScopedLsa>?> DatabasePage(TablePosition? after) => Task.FromResult(_tables.Database(after));

    public Task<TablePage<ScopedLsa>?> TopologyPage(TablePosition? after) => Task.FromResult(_tables.Topology(after));

    public Task<TablePage<SourcedAnnouncement>?> AnnouncementsPage(TablePosition? after) => Task.FromResult(_tables.Announcements(after));

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        var ending = _host.History.End("the router left this process for a successor, without withdrawing");
        await _turns.Saved.EndsWithin(TimeLimits.StoreWait * 2, _background.Time);
        await Task.WhenAll(Journals.Select(journal => _background.Run(journal.CatchUp)).Append(ending));
        Dispose();
    }

    public void Dispose()
    {
        if (_isListed)
            _roster.Routers.Set(_key, present: false);
        _isListed = false;
        _host.Dispose();
        _turns.Dispose();
        _background.Dispose();
    }

    /// <summary>A router that has just come from another silo has lost no link or route, but has yet to learn them again.</summary>
    private async Task<TAnswer> OnceArrived<TAnswer>(Func<TAnswer> answer)
    {
        await _background.Until(() => !Cores.Exists(core => core.IsResuming || core.IsCalculationDue), _arrivesBy);
        return answer();
    }

    private Task Apply(Func<Task> change) => _turns.Take(async () =>
    {
        await change();
        StayIfRunning();
        _host.Running?.Keys.Review(_record.Value.Rollback);
        _trial.Review();
    });

    private async Task<EdgeName[]> Withdraw(bool delete)
    {
        _deployment.Configurations.TryRemove(_key, out _);
        var untold = _host.Running is { } running ? await running.Depart() : [];
        try
        {
            await _record.Save();
        }
        catch (IOException)
        {
            // What the store lacks, the next activation does again.
        }

        Dispose();
        DeactivateOnIdle();
        if (delete && _deployment.Cluster is { } cluster)
            await Task.WhenAll(RoutingProtocols.All.Select(protocol => cluster.Journals.Delete(protocol.Qualify(_key))));
        if (delete)
            await _host.History.Delete();
        return untold;
    }

    private Task Undo() => _turns.Take(async () =>
    {
        if (!_trial.IsDue || await _trial.Undo())
            return;
        _isDeparting = true;
        await Withdraw(delete: true);
    });

    private void StayIfRunning()
    {
        if (_isListed || _host.Running is null)
            return;

        _isListed = true;
        _roster.Routers.Set(_key, present: true);
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        _ = _background.Run(Review);
    }

    /// <summary>Key lifetimes go by the wall clock, which may jump, so no timer can be set for them.</summary>
    private async Task Review()
    {
        HashSet<RoutingProtocol> loggedRestarts = [];
        while (_host.Running is { } running)
        {
            foreach (var instance in running.Instances)
            {
                var protocol = instance.Router.Configuration.Protocol;
                if (instance.Router.Recovery.RestartOutcome?.Name() is { } outcome && loggedRestarts.Add(protocol))
                    _logger.RestartEnded(protocol.Label(running.Configuration.Name), outcome);
                instance.ReviewEdges();
                instance.ReviewAlarms();
            }

            // No roll call reaches an activation that the directory has forgotten. Only the store can tell it of its successor.
            if (_background.Now - _auditedAt > TimeLimits.RollCallInterval * 2)
                _auditing.Kick();
            running.Keys.Review(_record.Value.Rollback);
            _trial.Review();
            if (_trial.IsDue)
                _undoing.Kick();
            _host.History.Review(_host.Alarms, _siloAlarms.Raised);
            await _background.Delay(ReviewInterval);
        }
    }

    /// <summary>Notices a successor, and a store that was flushed or restored under the running router.</summary>
    private async Task Audit()
    {
        _auditedAt = _background.Now;
        try
        {
            await _turns.Take(() => _host.Running is null ? ReadAgain() : _record.Compare());
            await Task.WhenAll(Journals.Select(journal => journal.Audit()));
            if (_host.Running is { } running && _dropped.TablesLeft(running.Configuration).Count > 0)
                await _turns.Take(() => _dropped.Clear(running.Configuration));
        }
        catch (IOException)
        {
            // The store has raised its own alarm, and the next roll call tries again.
        }
    }

    /// <summary>An activation that began just after a flush found no record. Its predecessor may have written that back since.</summary>
    private async Task ReadAgain()
    {
        if (_deployment.Cluster is null || _host.Lifecycle.Current is not RouterLifecycle.Unconfigured)
            return;
        await _host.Activate();
        StayIfRunning();
    }

    private void NoteRollback()
    {
        if (_host.Running is not { } running)
            return;

        var rollback = running.Keys.RollbackAfter(_record.Value.Rollback);
        _record.Amend(record => record with { Rollback = rollback });
        running.Keys.Review(_record.Value.Rollback);
    }

    private void StoreLostRecord()
    {
        NoteRollback();
        foreach (var journal in Journals)
            journal.StartOver();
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
