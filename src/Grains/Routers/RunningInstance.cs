using Pawl.Grains.Scheduling;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Routers;

/// <summary>Feeds a <see cref="Protocol.Routers.Router"/>, and carries its orders to interfaces and its routes to edges.</summary>
internal sealed class RunningInstance : IDisposable
{
    /// <summary>After a long step, the interfaces' inputs gather for this many times its length.</summary>
    private const int RestFactor = 8;

    private static readonly TimeSpan LongStep = TimeSpan.FromMicroseconds(250);
    private static readonly TimeSpan LongestRest = TimeSpan.FromMilliseconds(20);

    private readonly InstanceScope _scope;
    private readonly BackgroundWork _background;
    private readonly Wakeup _wakeup;
    private readonly Dictionary<InterfaceName, InterfaceOutbox> _interfaces = [];
    private readonly Dictionary<EdgeName, EdgeFeed> _edges = [];
    private readonly Dictionary<EdgeName, Task> _releasing = [];
    private Instant _restsUntil = Instant.LongAgo;

    /// <param name="background">Ends when this object is disposed.</param>
    public RunningInstance(InstanceScope scope, BackgroundWork background, Router router, RouterRecord record)
    {
        _scope = scope;
        _background = background;
        _wakeup = new(background, Step);
        Router = router;
        router.Recovery.Inherit(record.InterfaceIds ?? []);
        if (scope.Router.Deployment.Journals is { } journals)
            Journal = new(scope, background, router.Journal, journals);
        Follow(record);
        FollowEdges();
    }

    public Router Router { get; }

    /// <summary>Null in a lab.</summary>
    public JournalWriter? Journal { get; }

    public void Configure(RouterConfiguration configuration)
    {
        Router.Configure(configuration, _background.Now);
        FollowEdges();
    }

    /// <summary>Puts the announcements and the drain of its record into force.</summary>
    public void Follow(RouterRecord record)
    {
        Router.SetAnnouncements(StoredAnnouncement.InForce(record.Announced));
        Router.SetDrained(record.Drained);
        Step();
    }

    public JoinReply Join(JoinRequest request)
    {
        if (IsPending(request.Name))
            return JoinReply.Later;
        var reply = Outbox(request.Name).Join(request);
        StepSoon();
        return reply;
    }

    public bool Report(InterfaceReport report, uint bootCount)
    {
        // A report that is refused comes again, with its notes, once the interface has joined.
        if (_interfaces.GetValueOrDefault(report.Identity.Name)?.Interface is not { } joined || !joined.Hears(bootCount))
            return false;
        joined.Report(_scope.Router.History.TakeNotes(report), bootCount, _background.Now);
        _scope.Trace.Blame(CarriedTrace.Read());
        StepSoon();
        return true;
    }

    public async Task<DatabaseAnswer?> Ask(DatabaseQuery query, uint bootCount)
    {
        var name = query.Interface.Name;
        if (_interfaces.GetValueOrDefault(name)?.Interface.Hears(bootCount) != true)
        {
            if (!IsPending(name))
                Outbox(name).CallRoll();
            return null;
        }

        var answer = _scope.Trace.Answer(Router, query, _background.Now);
        StepSoon();
        if (Journal is not null)
            await Journal.CatchUp();
        return answer;
    }

    public void CallRoll()
    {
        var planned = Router.Interfaces.ToDictionary(planned => planned.Plan.Name);
        var lease = _scope.Router.Deployment.Cluster?.Lease ?? TimeSpan.Zero;
        foreach (var (plan, _, report) in planned.Values.Where(planned => planned.Plan.Spec is not null))
        {
            var outbox = Outbox(plan.Name);
            if (report is { Adjacent.Count: > 0 } && outbox.Interface.HasOutlasted(lease, _background.Now))
                Router.Take(new(report.Identity, InterfaceState.Down, default, [], null), _background.Now);
            outbox.CallRoll();
        }

        foreach (var (name, outbox) in _interfaces.Where(known => !known.Value.IsSending && !planned.ContainsKey(known.Key)).ToList())
        {
            outbox.Dismiss();
            _interfaces.Remove(name);
        }

        Step();
    }

    public void ReviewEdges()
    {
        foreach (var edge in _edges.Values)
            edge.Review();
    }

    public void ReviewAlarms()
    {
        foreach (var (kind, message) in Router.Troubles(_background.Now))
            _scope.Alarm(kind, message, "router");
    }

    /// <summary>Returns the edges that could not be told.</summary>
    public async Task<EdgeName[]> Depart()
    {
        await DepartTo(Departure.Withdrawing, () => Router.HasWithdrawn);
        await DepartTo(Departure.Gone, () => !_interfaces.Values.Any(outbox => outbox.IsSending));
        var released = await Task.WhenAll(_edges.Select(async edge => (edge.Key, Told: await edge.Value.Release())));
        foreach (var outbox in _interfaces.Values)
            outbox.Dismiss();
        _scope.ClearAlarms();
        return [.. released.Where(edge => !edge.Told).Select(edge => edge.Key)];
    }

    /// <summary>Returns the neighbors that were asked for a grace period, once they have answered or had their time to.</summary>
    public async Task<ValueList<RestartNeighbor>> AnnounceRestart()
    {
        var neighbors = Router.Recovery.AnnounceRestart(_background.Now);
        await Await(() => Router.Recovery.HasAnnouncedRestart, TimeLimits.GraceAnnouncement);
        return neighbors;
    }

    public void Dispose()
    {
        _background.Dispose();
        _wakeup.Dispose();
    }

    private Task DepartTo(Departure stage, Func<bool> isReached)
    {
        Router.Depart(stage, _background.Now);
        return Await(isReached, TimeLimits.DepartureStep);
    }

    private async Task Await(Func<bool> isReached, TimeSpan timeout)
    {
        Step();
        await _background.Until(isReached, _background.Now + timeout);
    }

    private bool IsPending(InterfaceName name) => _edges.GetValueOrDefault(name.Edge)?.IsPending == true || Router.IsUndecided(name);

    private InterfaceOutbox Outbox(InterfaceName name)
    {
        if (_interfaces.TryGetValue(name, out var known))
            return known;
        var grain = _scope.Router.Grains.GetGrain<IInterfaceGrain>(new InterfaceKey(_scope.Router.Key, name, _scope.Protocol).ToString());
        _interfaces[name] = new(_background, new(Router, name, _background.Now), grain, Journal);
        return _interfaces[name];
    }

    private void FollowEdges()
    {
        var named = Router.Configuration.Edges().ToHashSet();
        foreach (var (name, edge) in _edges.Where(edge => !named.Contains(edge.Key)).ToList())
        {
            _edges.Remove(name);
            Router.ForgetEdge(name, _background.Now);
            _releasing[name] = _background.Run(edge.Release);
        }

        foreach (var name in named.Where(name => !_edges.ContainsKey(name)))
            _edges[name] = new(_scope, _background.Part(), Router, name, Step, _releasing.GetValueOrDefault(name) ?? Task.CompletedTask);
        foreach (var name in _releasing.Keys.Where(name => _releasing[name].IsCompleted).ToList())
            _releasing.Remove(name);
        foreach (var edge in _edges.Values)
            edge.FollowConfiguration();
        Step();
    }

    /// <summary>
    /// For the inputs that come from every interface. A step costs more with each interface, so hundreds that come up together would
    /// cost the square of their number if each input had its own.
    /// </summary>
    private void StepSoon()
    {
        if (_background.Now >= _restsUntil)
            Step();
        else
            _wakeup.NoLaterThan(_restsUntil);
    }

    /// <summary>Call it, or <see cref="StepSoon"/>, after any input.</summary>
    private void Step()
    {
        if (_background.HasEnded)
            return;

        var began = _background.Now;

        _scope.Router.History.Observe(Router);
        _scope.Trace.Tick(Router, _background.Now);
        _scope.Router.History.Observe(Router);
        _scope.Alarm(AlarmKind.DatabaseOverflow, Router.DatabaseTrouble, "database");
        Journal?.Kick();
        foreach (var name in Router.Kernels.WithChanges.ToList())
            _edges.GetValueOrDefault(name)?.Kick();
        foreach (var name in Router.InterfacesWithOrders.ToList())
            Outbox(name).Kick();
        _wakeup.NoLaterThan(Router.NextWake);

        var took = _background.Now - began;
        if (took > LongStep)
            _restsUntil = _background.Now + new TimeSpan(Math.Min(took.Ticks * RestFactor, LongestRest.Ticks));
    }
}
