using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.Failover;

/// <summary>
/// How one activation of a router comes to run, from the store after a failover or from an applied configuration. It reads its record,
/// claims it under a new epoch, and opens the journal under that epoch. An applied configuration is stored last of all that can
/// fail, so an apply that fails leaves nothing behind.
/// </summary>
public sealed class RouterLifecycle
{
    public State Current { get; private set; } = new Unconfigured();

    /// <summary>What an interface that asks to join is told while the router does not run.</summary>
    public JoinReply ReplyWhileNotRunning => Current is Unconfigured ? JoinReply.Unwanted : JoinReply.Later;

    /// <summary>Returns the next step; null when there is none.</summary>
    public Effect? Handle(Event happened)
    {
        (State Next, Effect? Effect) transition = (Current, happened) switch
        {
            (Ended, _) => (Current, null),
            (_, Deactivated) => (new Ended(), null),

            (Unconfigured, Activated) => (new Loading(null, Current), new ReadRecord()),
            (Unconfigured or Unreadable, Applied applied) => (new Loading(applied.Configuration, Current), new ReadRecord()),
            (Loading state, RecordRead read) when (state.Applied ?? read.Configuration) is { } configuration =>
                (new Claiming(configuration, state), new ClaimRecord()),
            (Loading, RecordRead { Problem: { } problem }) => (new Unreadable(problem), null),
            (Loading, RecordRead) => (new Unconfigured(), null),

            // A predecessor has made a last change, which may have been confirmed to an operator.
            (Claiming state, RecordChanged) => (state.Load, new ReadRecord()),
            (Claiming state, Done) => (new OpeningJournal(state.Configuration, state.Load), new OpenJournals(state.Configuration)),
            (OpeningJournal state, Done) => (new Committing(state.Configuration, state.Load), new CommitStart(state.Load.Applied)),
            (Committing state, Done) => (new Running(), new Run(state.Configuration)),
            (Loading state, StoreFailed) => (state.Before, null),
            (Starting state, StoreFailed) => (state.Load.Before, null),

            (Running, Applied applied) => (new Reconfiguring(applied.Configuration), new CommitChange(applied.Configuration)),
            (Reconfiguring state, Done) => (new Running(), new Reconfigure(state.Configuration)),
            (Reconfiguring, StoreFailed) => (new Running(), null),
            (Running, Done) => (Current, null),
            _ => throw new InvalidOperationException($"{happened.GetType().Name} cannot happen in {Current.GetType().Name}."),
        };
        Current = transition.Next;
        return transition.Effect;
    }

    public abstract record State;

    /// <summary>There is no such router, or there is none yet.</summary>
    public sealed record Unconfigured : State;

    /// <summary>The store has a configuration that this silo cannot read. Applying one mends that.</summary>
    public sealed record Unreadable(string Problem) : State;

    /// <param name="Applied">Null if the router is to run as the store says.</param>
    /// <param name="Before">Where it returns to if the start fails.</param>
    public sealed record Loading(RouterConfiguration? Applied, State Before) : State;

    public abstract record Starting(RouterConfiguration Configuration, Loading Load) : State;

    public sealed record Claiming(RouterConfiguration Configuration, Loading Load) : Starting(Configuration, Load);

    public sealed record OpeningJournal(RouterConfiguration Configuration, Loading Load) : Starting(Configuration, Load);

    public sealed record Committing(RouterConfiguration Configuration, Loading Load) : Starting(Configuration, Load);

    public sealed record Running : State;

    /// <summary>It runs on under the old configuration until the new one is stored.</summary>
    public sealed record Reconfiguring(RouterConfiguration Configuration) : State;

    public sealed record Ended : State;

    public abstract record Event;

    public sealed record Activated : Event;

    public sealed record Applied(RouterConfiguration Configuration) : Event;

    /// <param name="Problem">Why the stored configuration cannot be read, if there is one.</param>
    public sealed record RecordRead(RouterConfiguration? Configuration, string? Problem) : Event;

    /// <summary>The claim has failed, since the record is no longer as it was read.</summary>
    public sealed record RecordChanged : Event;

    /// <summary>The last effect has been carried out.</summary>
    public sealed record Done : Event;

    public sealed record StoreFailed : Event;

    /// <summary>The activation is over: it has departed or moved, was superseded, or has failed.</summary>
    public sealed record Deactivated : Event;

    public abstract record Effect;

    public sealed record ReadRecord : Effect;

    public sealed record ClaimRecord : Effect;

    /// <summary>Reads the journal of each instance, and shuts out its earlier writers.</summary>
    public sealed record OpenJournals(RouterConfiguration Configuration) : Effect;

    /// <summary>Stores the applied configuration, if there is one, and uses up the grace period of a graceful restart.</summary>
    public sealed record CommitStart(RouterConfiguration? Applied) : Effect;

    public sealed record Run(RouterConfiguration Configuration) : Effect;

    public sealed record CommitChange(RouterConfiguration Applied) : Effect;

    public sealed record Reconfigure(RouterConfiguration Configuration) : Effect;
}
