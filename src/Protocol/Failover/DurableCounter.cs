using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Failover;

/// <param name="Witnessed">The highest number that the store is known to have granted.</param>
/// <param name="UnixTime">A floor like <paramref name="AtLeast"/>, unless it lies so far ahead that the clock must be wrong.</param>
public sealed record ReservationRequest(SequenceNumber Witnessed, uint Count, uint AtLeast = 0, uint UnixTime = 0, bool StartOver = false)
{
    /// <summary>
    /// A store that is behind is to grant nothing. The grant would repair it, and so destroy the only sign of the rollback: the caller
    /// first has the alarm stored, and then asks again without this.
    /// </summary>
    public bool HaltIfRolledBack { get; init; }
}

/// <param name="Block">Null if the numbers have run out, or if the request was halted.</param>
/// <param name="RolledBack">The store was behind what it had granted.</param>
public sealed record Reservation(NumberBlock? Block, bool RolledBack);

/// <summary>
/// A number in the store that only rises, by compare-and-swap. Requests that come during one write share the next, so that hundreds of
/// interfaces can fail over at once.
/// </summary>
public sealed class DurableCounter
{
    /// <summary>A clock that is this many seconds ahead of the counter is wrong, and must not use up the numbers.</summary>
    private const uint TenYears = 315_576_000;

    private readonly List<ReservationRequest> _waiting = [];
    private Reservation[] _batch = [];
    private SequenceNumber _batchHighest;
    private SequenceNumber _granted;

    public enum State
    {
        Idle,
        Reading,
        Writing,

        /// <summary>It waits until a replica has the write, since any replica may take the store's place.</summary>
        Replicating,

        /// <summary>It reads the write back: the server that confirmed it may be a replica that has just taken over without it.</summary>
        Verifying,
    }

    public State Current { get; private set; }

    public Effect[] Handle(Event happened)
    {
        if (happened is Requested requested)
            _waiting.Add(requested.Request);

        (State Next, Effect[] Effects) transition = (Current, happened) switch
        {
            (State.Idle, Requested) => ReadOrRest([]),
            (_, Requested) => (Current, []),
            (State.Reading, WasRead read) => Allocate(read.Stored),
            (State.Writing, WasWritten) => (State.Replicating, [new AwaitReplicas()]),
            (State.Writing, WasChangedByAnother) => ReadOrRest([]),
            (State.Replicating, WasReplicated { HasReplicas: true }) => (State.Verifying, [new Read()]),
            (State.Replicating, WasReplicated) => Grant(),
            (State.Verifying, WasRead read) => read.Stored >= _batchHighest ? Grant() : ReadOrRest([]),
            (not State.Idle, StoreFailed failed) => Fail(failed.Reason),
            _ => throw new InvalidOperationException($"{happened} cannot happen in {Current}."),
        };
        Current = transition.Next;
        return transition.Effects;
    }

    private (State, Effect[]) ReadOrRest(Effect[] first) =>
        _waiting.Count > 0 ? (State.Reading, [.. first, new Read()]) : (State.Idle, first);

    private (State, Effect[]) Allocate(SequenceNumber stored)
    {
        _batchHighest = stored;
        _batch = [.. _waiting.Select(request => Allocate(request, stored))];
        return _batchHighest == stored ? Grant() : (State.Writing, [new Write(_batchHighest)]);
    }

    private Reservation Allocate(ReservationRequest request, SequenceNumber stored)
    {
        var known = _granted > request.Witnessed ? _granted : request.Witnessed;
        var rolledBack = known > stored;
        if (rolledBack && request.HaltIfRolledBack)
            return new(null, RolledBack: true);

        var highest = known > _batchHighest ? known : _batchHighest;
        var clockIsPlausible = highest == default || request.StartOver || request.UnixTime <= (ulong)highest.Counter + TenYears;
        var floor = Math.Max(request.AtLeast, clockIsPlausible ? request.UnixTime : 0);
        var block = NumberBlock.After(highest, floor, request.Count, request.StartOver);
        _batchHighest = block?.Last ?? highest;
        return new(block, rolledBack);
    }

    private (State, Effect[]) Grant()
    {
        _granted = _batchHighest > _granted ? _batchHighest : _granted;
        _waiting.RemoveRange(0, _batch.Length);
        return ReadOrRest([new Answer(_batch)]);
    }

    private (State, Effect[]) Fail(string reason)
    {
        var count = _waiting.Count;
        _waiting.Clear();
        return (State.Idle, [new Refuse(count, reason)]);
    }

    public abstract record Event;

    public sealed record Requested(ReservationRequest Request) : Event;

    public sealed record WasRead(SequenceNumber Stored) : Event;

    public sealed record WasWritten : Event;

    public sealed record WasChangedByAnother : Event;

    public sealed record WasReplicated(bool HasReplicas) : Event;

    public sealed record StoreFailed(string Reason) : Event;

    public abstract record Effect;

    /// <summary>A command for the store. It ends in its own event, or in <see cref="StoreFailed"/>.</summary>
    public abstract record Command : Effect;

    public sealed record Read : Command;

    /// <summary>Writes the number, unless the record has changed since it was read.</summary>
    public sealed record Write(SequenceNumber Highest) : Command;

    public sealed record AwaitReplicas : Command;

    /// <summary>For the oldest requests, in their order.</summary>
    public sealed record Answer(IReadOnlyList<Reservation> Reservations) : Effect;

    /// <summary>So many of the oldest requests fail as the store did.</summary>
    public sealed record Refuse(int Count, string Reason) : Effect;
}
