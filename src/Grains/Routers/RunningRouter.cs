using Pawl.Grains.Scheduling;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Routers;

/// <summary>Feeds a <see cref="Protocol.Routers.Router"/>, and carries its orders to interfaces and its routes to edges.</summary>
internal sealed class RunningRouter : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan DeparturePatience = TimeSpan.FromSeconds(2.5);

    /// <summary>Room for one retransmission at the default interval.</summary>
    private static readonly TimeSpan GracePatience = TimeSpan.FromSeconds(6.5);

    private readonly RouterScope _scope;
    private readonly Life _life;
    private readonly Wakeup _wakeup;
    private readonly Dictionary<InterfaceName, InterfaceOutbox> _interfaces = [];
    private readonly Dictionary<EdgeName, EdgeFeed> _edges = [];

    /// <param name="life">Ends when this object is disposed.</param>
    public RunningRouter(RouterScope scope, Life life, Router router, RouterRecord record)
    {
        (_scope, _life, Router, _wakeup) = (scope, life, router, new(life, Step));
        if (scope.Deployment.Cluster is { } cluster)
            Journal = new(scope, life, router.Journal, cluster.Journals);
        Follow(record);
        FollowEdges();
    }

    public Router Router { get; }

    /// <summary>Null in one process.</summary>
    public JournalWriter? Journal { get; }

    public void Configure(RouterConfiguration configuration)
    {
        Router.Configure(configuration, _life.Now);
        FollowEdges();
    }

    /// <summary>Takes over what was asked of the router at run time.</summary>
    public void Follow(RouterRecord record)
    {
        Router.SetAnnouncements(StoredAnnouncement.InForce(record.Announced));
        Router.SetDrained(record.Drained);
        _scope.Alarm(
            AlarmKind.Drained, record.Drained ? "It asks not to be used for transit. `pawl drain --undo` ends that." : null, "drain");
        Step();
    }

    public JoinReply Join(JoinRequest request)
    {
        if (IsPending(request.Name))
            return JoinReply.Later;
        var reply = Outbox(request.Name).Join(request);
        Step();
        return reply;
    }

    public bool Report(InterfaceReport report, uint bootCount)
    {
        if (_interfaces.GetValueOrDefault(report.Identity.Name)?.Hears(bootCount) != true)
            return false;
        Router.Take(report, _life.Now);
        _scope.Trace.Blame(CarriedTrace.Read());
        Step();
        return true;
    }

    public async Task<DatabaseAnswer?> Ask(DatabaseQuery query, uint bootCount)
    {
        var name = query.Interface.Name;
        if (_interfaces.GetValueOrDefault(name)?.Hears(bootCount) != true)
        {
            if (!IsPending(name))
                Outbox(name).CallRoll();
            return null;
        }

        var answer = _scope.Trace.Answer(Router, query, _life.Now);
        Step();
        if (Journal is not null)
            await Journal.CatchUp();
        return answer;
    }

    public void CallRoll()
    {
        var planned = Router.Interfaces.Where(planned => planned.Plan.Spec is not null).ToDictionary(planned => planned.Plan.Name);
        foreach (var (name, (_, _, report)) in planned)
        {
            // An interface that could not be started again has run out of lease by now, and its neighbors have given up.
            var outbox = Outbox(name);
            if (report is { Adjacent.Count: > 0 } && _life.Now - outbox.IdleSince > (_scope.Deployment.Cluster?.Lease ?? TimeSpan.Zero))
                Router.Take(new(report.Identity, InterfaceState.Down, default, [], null), _life.Now);
            outbox.CallRoll();
        }

        foreach (var (name, _) in _interfaces.Where(outbox => !outbox.Value.IsSending && !planned.ContainsKey(outbox.Key)).ToList())
            _interfaces.Remove(name);
        Step();
    }

    public void ReviewEdges()
    {
        foreach (var edge in _edges.Values)
            edge.Review();
    }

    /// <summary>Returns the edges that could not be told.</summary>
    public async Task<EdgeName[]> Depart()
    {
        await Reach(Departure.Withdrawing, () => Router.HasWithdrawn);
        await Reach(Departure.Gone, () => !_interfaces.Values.Any(outbox => outbox.IsSending));
        var released = await Task.WhenAll(_edges.Select(async edge => (edge.Key, Told: await edge.Value.Release(DeparturePatience))));
        return [.. released.Where(edge => !edge.Told).Select(edge => edge.Key)];
    }

    /// <summary>Returns the neighbors that were asked for a grace period, once they have answered or had their time to.</summary>
    public async Task<ValueList<RestartNeighbor>> AnnounceRestart()
    {
        var neighbors = Router.AnnounceRestart(_life.Now);
        await Await(() => Router.HasAnnouncedRestart, GracePatience);
        return neighbors;
    }

    public void Dispose()
    {
        _life.Dispose();
        _wakeup.Dispose();
    }

    private Task Reach(Departure stage, Func<bool> isReached)
    {
        Router.Depart(stage, _life.Now);
        return Await(isReached, DeparturePatience);
    }

    private async Task Await(Func<bool> isReached, TimeSpan patience)
    {
        Step();
        for (var giveUpAt = _life.Now + patience; !isReached() && _life.Now < giveUpAt;)
            await Task.Delay(Poll, _life.Time);
    }

    private bool IsPending(InterfaceName name) => _edges.GetValueOrDefault(name.Edge)?.IsPending == true || Router.IsUndecided(name);

    private InterfaceOutbox Outbox(InterfaceName name) => _interfaces.GetValueOrDefault(name) ?? (_interfaces[name] =
        new(_life, Router, name, _scope.Grains.GetGrain<IInterfaceGrain>(new InterfaceKey(_scope.Key, name).ToString()), Journal));

    private void FollowEdges()
    {
        var named = Router.Configuration.Edges().ToHashSet();
        foreach (var (name, edge) in _edges.Where(edge => !named.Contains(edge.Key)).ToList())
        {
            _edges.Remove(name);
            Router.ForgetEdge(name, _life.Now);
            _ = _life.Run(() => edge.Release(DeparturePatience));
        }

        foreach (var name in named.Where(name => !_edges.ContainsKey(name)))
            _edges[name] = new(_scope, _life.Part(), Router, name, Step);
        foreach (var edge in _edges.Values)
            edge.Kernel.Follow();
        Step();
    }

    /// <summary>Call it after any input.</summary>
    private void Step()
    {
        if (_life.HasEnded)
            return;

        _scope.Trace.Tick(Router, _life.Now);
        _scope.Alarm(AlarmKind.DatabaseOverflow, Router.DatabaseTrouble, "database");
        Journal?.Kick();
        foreach (var name in Router.EdgesWithChanges.ToList())
            _edges.GetValueOrDefault(name)?.Kick();
        foreach (var name in Router.InterfacesWithOrders.ToList())
            Outbox(name).Kick();
        _wakeup.NoLaterThan(Router.NextWake);
    }
}
