using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Interfaces;

/// <summary>An interface that has its boot count and its port. It feeds the <see cref="OspfInterface"/>, and makes its calls.</summary>
internal sealed class RunningInterface : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly InterfaceScope _scope;
    private readonly Life _life;
    private readonly Func<InterfaceReport, Task> _report;
    private readonly EdgePort _port;
    private readonly Pump _calling;
    private readonly Wakeup _wakeup;
    private readonly MarkedNeighbors _marked;
    private readonly Dictionary<NeighborKey, INeighborGrain> _neighbors = [];
    private readonly Guid _activation = Guid.NewGuid();

    /// <param name="life">Ends when this object is disposed.</param>
    public RunningInterface(
        InterfaceScope scope, Life life, Store store, OspfInterface ospf, NumberSupply numbers, PortClaim claim,
        Func<InterfaceReport, Task> report)
    {
        (_scope, _life, Ospf, Numbers, _report) = (scope, life, ospf, numbers, report);
        (_calling, _wakeup, _marked) = (new(life, CallAll), new(life, Step), new(store, scope.Key, ospf.Marked, life));
        _port = new(scope, life, ospf, numbers, claim, Deliver);
        _port.Open(ospf.Spec.Identity.LinkIndex);
    }

    public OspfInterface Ospf { get; }

    public NumberSupply Numbers { get; }

    public PortClaim Claim => _port.Claim;

    public void Configure(InterfaceSpec spec)
    {
        Ospf.Configure(spec, _life.Now);
        _ = _port.Send(news: true);
        Step();
    }

    public async Task Stop()
    {
        Ospf.Stop(_life.Now);
        Step();
        await _port.Send(news: true).EndsWithin(Patience, _life.Time);
    }

    public Task Flood(FloodBatch batch)
    {
        Ospf.Flood(batch);
        return _calling.Drain();
    }

    public async Task<NeighborKey[]> Command(Ipv4Address neighbor, NeighborCommand command)
    {
        var known = command == NeighborCommand.ForgetMarks ? (await _marked.All()).Union(Ospf.Listed) : Ospf.Neighbors;
        NeighborKey[] meant = [.. known.Where(key => key.Address == neighbor || key.RouterId.Value == neighbor.Value)];
        foreach (var key in meant)
            Ospf.Command(key, command);
        await _calling.Drain();
        return meant;
    }

    /// <summary>Call it after any input.</summary>
    public void Step()
    {
        _port.ExcuseNeighbors();
        Ospf.Tick(_life.Now);
        _calling.Kick();
        CarryOut();
    }

    /// <summary>Finishes what is in hand, and ends without a word to the neighbors: a successor may go on from the memento.</summary>
    public async Task<byte[]> HandOver()
    {
        await _calling.Drain().EndsWithin(Patience, _life.Time);
        await _port.Send(news: true).EndsWithin(Patience, _life.Time);
        var memento = _scope.Deployment.Cluster?.Sealer.Seal(StoredCheckpoint.Of(Ospf.Remember(_life.Now)), _scope.MementoPurpose);
        Dispose();
        await Task.WhenAll(_neighbors.Values.Select(neighbor => neighbor.Rest())).EndsWithin(Patience * 2, _life.Time);
        return memento ?? [];
    }

    public void Dispose()
    {
        _port.Dispose();
        _life.Dispose();
        _wakeup.Dispose();
        Ospf.Dispose();
    }

    private Task Deliver(Inbound inbound)
    {
        _scope.Trace.BeginBatch(inbound.Trace);
        Ospf.Receive(inbound.Datagrams.Span, inbound.Shed, _life.Time.Moment());
        return _calling.Drain();
    }

    private async Task CallAll()
    {
        while (!_life.HasEnded)
        {
            if (Ospf.TakeReport(_life.Now) is { } report)
                await Report(report);
            else if (Ospf.NextCall(_life.Now) is var (to, call))
                await Call(to, call);
            else
                break;
            CarryOut();
        }

        CarryOut();
        _wakeup.NoLaterThan(Ospf.ReportAt);
    }

    private async Task Report(InterfaceReport report)
    {
        var began = _life.Now;
        try
        {
            // The memento first: a successor must not revive an adjacency that the router has stopped flooding to.
            await _port.Send(news: true).EndsWithin(Patience, _life.Time);
            _scope.Trace.BeginReport();
            await _report(report);
        }
        catch (Exception failure) when (failure.IsPassing())
        {
            Ospf.ReportAgain(_life.Now + Patience);
        }

        if (_life.Now - began > Patience)
            Ospf.PauseTimersUntil(_life.Now + Patience);
    }

    private async Task Call(NeighborKey to, NeighborCall call)
    {
        var grain = _neighbors.GetValueOrDefault(to)
            ?? (_neighbors[to] = _scope.Grains.GetGrain<INeighborGrain>(new NeighborGrainKey(_activation, to, _scope.Key).ToString()));
        try
        {
            var span = _scope.Trace.BeginCall(to, call);
            var reply = await grain.Call(call);
            _scope.Trace.EndCall(span, call, reply);
            if (_life.HasEnded)
                return;
            Ospf.Apply(to, call, reply, _life.Now);
            if (reply.Status.State == NeighborState.Down)
                _neighbors.Remove(to);
        }
        catch (Exception failure) when (!_life.HasEnded)
        {
            _scope.Logger.NeighborFailed(_scope.Label, to.RouterId, failure.IsPassing() ? failure.Explain() : failure.ToString());
            Ospf.Fail(to, _life.Now);
        }
    }

    private void CarryOut()
    {
        if (_life.HasEnded)
            return;

        _marked.SaveChanges();
        var notices = Ospf.TakeNotices();
        foreach (var notice in notices)
            _scope.Trace.Tell(_scope.Logger, _scope.Label, notice);
        _ = _port.Send(news: notices.Count > 0);
        _wakeup.NoLaterThan(Ospf.HasBacklog && !_calling.IsRunning ? _life.Now : Ospf.NextWake);
    }
}
