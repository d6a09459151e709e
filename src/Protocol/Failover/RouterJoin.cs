using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Failover;

/// <summary>What a running interface tells its router when it joins.</summary>
/// <param name="Seen">The latest change of the database that has reached the interface.</param>
/// <param name="Continues">It had been running, or took over from a predecessor.</param>
public sealed record InterfaceProgress(uint BootCount, InterfaceReport Report, DatabaseVersion Seen, bool Continues);

public enum JoinReply
{
    Joined,

    /// <summary>Joined, but the database lacks LSAs that were acknowledged on this interface.</summary>
    Resynchronise,

    /// <summary>The router has yet to hear from the interface's edge.</summary>
    Later,

    /// <summary>A newer activation has joined, or there is no such router. The caller must stop.</summary>
    Unwanted,
}

/// <summary>
/// An interface's side of joining its router, which it does whenever either of them is new. It joins under a fresh ticket and obeys
/// orders only under that one, so no order that was on its way can overtake a failover. <see cref="JoinedInterface"/> is the other side.
/// </summary>
public sealed class RouterJoin
{
    /// <summary>Limits the pause between tries to 200 ms: the router is usually about to be activated.</summary>
    private const int MostBackOffSteps = 3;

    private int _failures;

    public enum State
    {
        NotJoined,
        Asking,

        /// <summary>The ticket has changed since the request left, so another must follow the answer.</summary>
        AskingUnderOldTicket,
        BackingOff,

        /// <summary>Only now may it report: the answer to a join may call for a new exchange of databases.</summary>
        Joined,
        Refused,
    }

    public enum Effect
    {
        SendJoin,
        Wait,
        Resynchronise,

        /// <summary>The router may have missed a report while the join was under way.</summary>
        ReportAgain,
        Leave,
    }

    public State Current { get; private set; }

    public Guid Ticket { get; private set; }

    /// <summary>How long <see cref="Effect.Wait"/> lasts.</summary>
    public TimeSpan Pause => TimeLimits.BackOff(Math.Min(_failures - 1, MostBackOffSteps));

    /// <summary>The interface has been activated, has begun to run, or has found that its router does not know it.</summary>
    public Effect[] Rejoin(Guid ticket)
    {
        Ticket = ticket;
        return Enter(Current switch
        {
            State.NotJoined or State.Joined => (State.Asking, [Effect.SendJoin]),
            State.Asking => (State.AskingUnderOldTicket, []),
            _ => (Current, []),
        });
    }

    /// <param name="reply"><see cref="JoinReply.Later"/> also stands for a router that cannot be reached.</param>
    public Effect[] Answered(JoinReply reply)
    {
        _failures = reply == JoinReply.Later ? _failures + 1 : 0;
        return Enter((Current, reply) switch
        {
            (_, JoinReply.Later) => (State.BackingOff, [Effect.Wait]),
            (_, JoinReply.Unwanted) => (State.Refused, [Effect.Leave]),
            (State.Asking, JoinReply.Joined) => (State.Joined, [Effect.ReportAgain]),
            (State.Asking, _) => (State.Joined, [Effect.Resynchronise, Effect.ReportAgain]),
            (_, JoinReply.Joined) => (State.Asking, [Effect.SendJoin]),
            _ => (State.Asking, [Effect.Resynchronise, Effect.SendJoin]),
        });
    }

    public Effect[] WaitEnded() => Enter((State.Asking, [Effect.SendJoin]));

    private Effect[] Enter((State Next, Effect[] Effects) transition)
    {
        Current = transition.Next;
        return transition.Effects;
    }
}
