using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Failover;

/// <param name="Ticket">Empty if the router has none. The activation that gets such orders ignores them, and joins.</param>
public sealed record AddressedOrders(Guid Ticket, InterfaceOrders Orders);

/// <summary>
/// A router's side of joining: which activation of one interface it listens to, and what it sends there, one batch at a time.
/// <see cref="RouterJoin"/> is the other side.
/// </summary>
public sealed class JoinedInterface(Router router, InterfaceName name, Instant createdAt)
{
    public static readonly InterfaceOrders NoOrders = new(Stop: false, Spec: null, Flood: null);

    /// <summary>The join of an activation that has ended can overtake its successor's, and leave a ticket that nobody has.</summary>
    private const int FailuresBeforeNewJoin = 2;

    private (RouterId Router, uint BootCount) _newest;
    private Instant _notRunningSince = createdAt;
    private bool _mustCall;
    private int _failures;

    public enum State
    {
        /// <summary>No activation runs the interface, as far as the router knows. One may have joined to get its orders.</summary>
        NotRunning,
        Running,

        /// <summary>It was told to exchange databases again. Until it reports, that answer may have been lost.</summary>
        Resynchronising,
    }

    public State Current { get; private set; }

    /// <summary>Empty until an activation has joined.</summary>
    public Guid Ticket { get; private set; }

    /// <summary>Whether a report or a query comes from the activation that joined last.</summary>
    public bool Hears(uint bootCount) => Current != State.NotRunning && _newest.BootCount == bootCount;

    /// <summary>Nobody has run the interface for longer than a lease, so its neighbors have given up.</summary>
    public bool HasOutlasted(TimeSpan lease, Instant now) => Current == State.NotRunning && now - _notRunningSince > lease;

    /// <param name="progress">Null if the activation does not run the interface yet.</param>
    public JoinReply Join(Guid ticket, InterfaceProgress? progress, Instant now)
    {
        if (progress is null)
        {
            _notRunningSince = Current == State.NotRunning ? _notRunningSince : now;
            Current = State.NotRunning;
            Ticket = ticket;
            router.RepeatOrders(name);
            return JoinReply.Joined;
        }

        var joiner = (Router: progress.Report.Identity.RouterId, progress.BootCount);
        if (joiner.Router == _newest.Router && joiner.BootCount < _newest.BootCount)
            return JoinReply.Unwanted;

        var isInStep = router.Recovery.Rejoin(progress.Report, progress.Seen, progress.Continues, now);
        var mayHaveMissedTheAnswer = Current == State.Resynchronising && joiner == _newest;
        Current = isInStep && !mayHaveMissedTheAnswer ? State.Running : State.Resynchronising;
        Ticket = ticket;
        _newest = joiner;
        return Current == State.Running ? JoinReply.Joined : JoinReply.Resynchronise;
    }

    /// <summary>False if the interface must join first.</summary>
    public bool Report(InterfaceReport report, uint bootCount, Instant now)
    {
        if (!Hears(bootCount))
            return false;

        Current = State.Running;
        router.Take(report, now);
        return true;
    }

    /// <summary>The interface is to be called even if there are no orders, which activates it if its silo has died.</summary>
    public void CallRoll() => _mustCall = true;

    /// <summary>Null if there is nothing to send. Otherwise <see cref="Delivered"/> or <see cref="NotDelivered"/> follows.</summary>
    public AddressedOrders? Next(Instant now)
    {
        var orders = Ticket == Guid.Empty ? NoOrders : router.TakeOrders(name, now);
        if (orders is null && !_mustCall && _failures == 0)
            return null;

        _mustCall = false;
        return new(Ticket, orders ?? NoOrders);
    }

    public void Delivered() => _failures = 0;

    /// <summary>The orders were refused, got no answer, or were overtaken by a join. Returns the pause before the next try.</summary>
    public TimeSpan NotDelivered(AddressedOrders sent)
    {
        if (_failures >= FailuresBeforeNewJoin && sent.Ticket == Ticket)
            Ticket = Guid.Empty;

        // A join repeats the spec and the floods by itself, but not a stop.
        router.RepeatOrders(name, sent.Orders);
        return TimeLimits.BackOff(2 + _failures++);
    }
}
