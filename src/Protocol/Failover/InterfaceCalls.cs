using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Failover;

/// <summary>
/// Chooses the calls that a running interface makes. They go one at a time, so that the router hears of an exchange and of its end in
/// that order. While one is held up by a router that is failing over, or by the store, only Hellos and timers may pass it.
/// </summary>
public sealed class InterfaceCalls(OspfInterface ospf)
{
    /// <summary>Beyond so many packets that wait for a slow call, the next ones stay at the edge, which drops Hellos last.</summary>
    private const int MostHeldPackets = 2048;

    private readonly HashSet<NeighborKey> _calledNeighbors = [];
    private int _inFlight;
    private Call? _newest;
    private Instant _newestBegan;

    public enum State
    {
        Idle,
        Calling,

        /// <summary>Every call in flight has taken longer than <see cref="TimeLimits.SlowCall"/>.</summary>
        HeldUp,
    }

    public State Current { get; private set; }

    /// <summary>Once <see cref="Next"/> has nothing more: whether the interface should fetch the next batch from its edge.</summary>
    public bool WantsPackets => Current == State.Idle || (Current == State.HeldUp && ospf.HeldPackets < MostHeldPackets);

    /// <summary>Null if no call may begin now. Each that it returns must be passed to <see cref="Finished"/>.</summary>
    /// <param name="isJoined">The router knows the interface. Reports wait until it does.</param>
    public Call? Next(bool isJoined, Instant now)
    {
        if (Current == State.Calling && now - _newestBegan > TimeLimits.SlowCall)
            Current = State.HeldUp;

        var call = Current switch
        {
            State.Idle when isJoined && ospf.TakeReport(now) is { } report => new ReportToRouter(report),
            State.Idle => ToNeighbor(ospf.NextCall(now)),
            State.HeldUp => ToNeighbor(ospf.NextHelloCall(_calledNeighbors, WantsPackets, now)),
            _ => (Call?)null,
        };
        if (call is null)
            return null;

        Current = State.Calling;
        _inFlight++;
        _newest = call;
        _newestBegan = now;
        return call;
    }

    public void Finished(Call call)
    {
        _inFlight--;
        if (call is CallNeighbor called)
            _calledNeighbors.Remove(called.To);
        if (_inFlight == 0)
            Current = State.Idle;
        else if (ReferenceEquals(call, _newest))
            Current = State.HeldUp;
    }

    /// <summary>When <see cref="Next"/> will have a call without any new input.</summary>
    /// <remarks>A call that is held up is noticed at the next Hello. A timer for each call would cost more than the call.</remarks>
    public Instant NextWake(bool isJoined, Instant now) => Current switch
    {
        State.Idle when ospf.HasBacklog => now,
        State.Idle when isJoined => ospf.ReportAt,
        _ => Instant.Never,
    };

    private CallNeighbor? ToNeighbor((NeighborKey To, NeighborCall Call)? next)
    {
        if (next is not var (to, call))
            return null;
        _calledNeighbors.Add(to);
        return new(to, call);
    }

    public abstract record Call;

    public sealed record ReportToRouter(InterfaceReport Report) : Call;

    public sealed record CallNeighbor(NeighborKey To, NeighborCall Request) : Call;
}
