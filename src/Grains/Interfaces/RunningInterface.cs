using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Interfaces;

/// <summary>
/// An interface that has its boot count and its port. It feeds the <see cref="OspfInterface"/>, and makes the calls that
/// <see cref="InterfaceCalls"/> chooses.
/// </summary>
internal sealed class RunningInterface : IDisposable
{
    private static readonly TimeSpan LongestBatch = TimeSpan.FromMilliseconds(5);

    private readonly InterfaceScope _scope;
    private readonly BackgroundWork _background;
    private readonly RouterConnection _router;
    private readonly InterfaceCalls _calls;
    private readonly EdgePort _port;
    private readonly BfdWatch _bfd;
    private readonly Wakeup _wakeup;
    private readonly MarkedNeighbors _marked;
    private readonly Signal _idle = new();
    private readonly Signal _wantsPackets = new();
    private readonly Dictionary<NeighborKey, INeighborGrain> _neighbors = [];
    private readonly Guid _activation = Guid.NewGuid();
    private Instant _batchBegan = Instant.Never;
    private bool _hasJoined;

    /// <param name="background">Ends when this object is disposed.</param>
    public RunningInterface(
        InterfaceScope scope, BackgroundWork background, RouterConnection router, OspfInterface ospf, NumberSupply numbers, PortClaim claim)
    {
        _scope = scope;
        _background = background;
        _router = router;
        Ospf = ospf;
        Numbers = numbers;
        _calls = new(ospf);
        _wakeup = new(background, Step);
        _marked = new(scope.Store, scope.Key, ospf.Marked, background);
        _port = new(scope, background, ospf, numbers, claim, Deliver);
        _bfd = new(scope, background, ospf, claim, Advance);
    }

    public OspfInterface Ospf { get; }

    public NumberSupply Numbers { get; }

    public InterfaceProgress Progress => new(_port.Claim.Epoch, Ospf.Report(), Ospf.Seen, Continues: Ospf.IsResumed || _hasJoined);

    public void Joined()
    {
        _hasJoined = true;
        Ospf.ReportAgain(_background.Now);
        Step();
    }

    public void Configure(InterfaceSpec spec)
    {
        Ospf.Configure(spec, _background.Now);
        _ = _port.Send(stateChanged: true);
        Step();
    }

    public async Task Stop()
    {
        Ospf.Stop(_background.Now);
        Step();
        await SendCheckpoint();
    }

    public Task Flood(FloodBatch batch)
    {
        Ospf.Flood(batch);
        return MakeAllCalls();
    }

    public async Task<NeighborKey[]> Command(IpAddress neighbor, NeighborCommand command)
    {
        var known = command == NeighborCommand.ForgetMarks ? (await _marked.All()).Union(Ospf.Listed) : Ospf.Neighbors;
        NeighborKey[] meant = [.. known.Where(key => key.Address == neighbor || new IpAddress(key.RouterId.Value) == neighbor)];
        foreach (var key in meant)
            Ospf.Command(key, command);
        await MakeAllCalls();
        return meant;
    }

    /// <summary>Call it after any input.</summary>
    public void Step()
    {
        if (_background.HasEnded)
            return;

        _port.Session.PauseTimersIfEdgeIsAway(_background.Now);
        Ospf.Tick(_background.Now);
        ReviewAlarms();
        _bfd.Follow();
        Advance();
    }

    public void ReviewAlarms()
    {
        _scope.Alarm(AlarmKind.NeighborLockedOut, Ospf.LockOut);
        _scope.Alarm(AlarmKind.WeakerModeAccepted, Ospf.WeakerMode);
    }

    /// <summary>
    /// Makes the calls that are due, and ends without a word to the neighbors. Returns the sealed checkpoint from which a successor can go
    /// on; null if there is nothing to go on with.
    /// </summary>
    public async Task<byte[]?> HandOver()
    {
        await MakeAllCalls().EndsWithin(TimeLimits.SlowCall, _scope.Time);
        await SendCheckpoint();
        var checkpoint = Ospf.State == InterfaceState.Down ? null : _scope.Seal(Ospf.TakeCheckpoint(_background.Now));
        Dispose();
        await ReleaseNeighbors().EndsWithin(TimeLimits.SlowCall + TimeLimits.StoreWait, _scope.Time);
        return checkpoint;
    }

    /// <summary>Has the neighbor grains store their marks and end. One that this misses ends by itself, minutes later.</summary>
    public Task ReleaseNeighbors()
    {
        var ending = Task.WhenAll(_neighbors.Values.Select(neighbor => neighbor.SaveAndEnd()));
        _neighbors.Clear();
        return ending;
    }

    public void Dispose()
    {
        _background.Dispose();
        _wakeup.Dispose();
        Ospf.Dispose();
        _wantsPackets.Raise();
        _idle.Raise();
    }

    private Task<bool> SendCheckpoint() => _port.Send(stateChanged: true).EndsWithin(TimeLimits.EdgeWait, _scope.Time);

    /// <summary>Completes when no call is left to make.</summary>
    private Task MakeAllCalls()
    {
        Advance();
        return _calls.Current == InterfaceCalls.State.Idle || _background.HasEnded ? Task.CompletedTask : _idle.Next;
    }

    /// <summary>Completes when the interface wants the next batch.</summary>
    private Task Deliver(Inbound inbound)
    {
        _scope.Trace.BeginBatch(inbound.Trace);
        Ospf.Receive(inbound.Datagrams.Span, inbound.Shed, _scope.Time.Moment());
        Advance();
        return _calls.WantsPackets || _background.HasEnded ? Task.CompletedTask : _wantsPackets.Next;
    }

    /// <summary>Begins the next call, and carries off packets and notices.</summary>
    private void Advance()
    {
        if (_background.HasEnded)
            return;

        _marked.SaveChanges();
        var notices = Ospf.TakeNotices();
        foreach (var notice in notices)
        {
            _scope.Trace.Tell(_scope.Logger, _scope.Label, notice);
            _scope.Notes.Take(notice, _scope.Time.GetUtcNow());
        }

        if (_scope.Notes.TakeNews())
            Ospf.ReportAgain(_background.Now);
        if (notices.Count > 0)
            _bfd.Follow();
        if (_calls.Next(_router.IsJoined, _background.Now) is { } call)
            _ = _background.Run(() => Make(call));
        Send(stateChanged: notices.Count > 0);
        _wakeup.NoLaterThan(Instant.Earliest(Ospf.NextWake, _calls.NextWake(_router.IsJoined, _background.Now)));

        if (_calls.Current == InterfaceCalls.State.Idle)
            _idle.Raise();
        if (_calls.WantsPackets)
            _wantsPackets.Raise();
    }

    /// <summary>Each batch takes along a checkpoint of every neighbor, so while more of them wait for calls, it grows for a moment.</summary>
    private void Send(bool stateChanged)
    {
        if (stateChanged)
            _port.Session.StateChanged();
        _batchBegan = Instant.Earliest(_batchBegan, _background.Now);
        if (Ospf.HasBacklog && _background.Now - _batchBegan < LongestBatch)
        {
            _wakeup.NoLaterThan(_batchBegan + LongestBatch);
            return;
        }

        _batchBegan = Instant.Never;
        _ = _port.Send(stateChanged: false);
    }

    private async Task Make(InterfaceCalls.Call call)
    {
        if (call is InterfaceCalls.CallNeighbor(var to, var request))
            await Call(to, request);
        else
            await Report(((InterfaceCalls.ReportToRouter)call).Report);
        _calls.Finished(call);
        Advance();
    }

    private async Task Report(InterfaceReport report)
    {
        var began = _background.Now;
        report = report with { Notes = _scope.Notes.Waiting };
        try
        {
            // The checkpoint first: a successor must not revive an adjacency that the router has stopped flooding to.
            await SendCheckpoint();
            _scope.Trace.BeginReport();

            // A join that has begun meanwhile ends with a report of its own.
            if (_router.IsJoined && !_background.HasEnded)
            {
                if (await _scope.Router.Report(report, _port.Claim.Epoch))
                    _scope.Notes.Delivered(report.Notes.Count, _scope.Time.GetUtcNow());
                else
                    _router.Rejoin();
            }
        }
        catch (Exception failure) when (failure.IsTransient())
        {
            Ospf.ReportAgain(_background.Now + TimeLimits.SlowCall);
        }

        if (_background.Now - began > TimeLimits.SlowCall)
            Ospf.PauseTimersUntil(_background.Now + TimeLimits.SlowCall);
    }

    private async Task Call(NeighborKey to, NeighborCall call)
    {
        if (!_neighbors.TryGetValue(to, out var grain))
        {
            grain = _scope.Grains.GetGrain<INeighborGrain>(new NeighborGrainKey(_activation, to, _scope.Key).ToString());
            _neighbors[to] = grain;
        }

        try
        {
            var span = _scope.Trace.BeginCall(to, call);
            var reply = await grain.Call(call);
            _scope.Trace.EndCall(span, call, reply);
            if (_background.HasEnded)
                return;
            Ospf.Apply(to, call, reply, _background.Now);
            if (reply.Status.State == NeighborState.Down)
                _neighbors.Remove(to);
        }
        catch (Exception failure) when (!_background.HasEnded)
        {
            _scope.Logger.NeighborFailed(_scope.Label, to.RouterId, failure.IsTransient() ? failure.Explain() : failure.ToString());
            Ospf.Fail(to, _background.Now);
        }
    }
}
