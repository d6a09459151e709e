using Pawl.Protocol.Alarms;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Failover;

/// <summary>
/// How one activation of an interface comes to run, whether it is the first or takes over from one that died. It reads the edge's
/// witness, takes a boot count above it, attaches to the edge's port under that count, and resumes from the checkpoint that it finds.
/// </summary>
/// <param name="isClustered">A predecessor that moved may have left a checkpoint in the store.</param>
public sealed class InterfaceLifecycle(bool isClustered)
{
    private int _failures;

    /// <summary>How often it has asked to attach under its boot count.</summary>
    private int _attempts;

    public State Current { get; private set; } = new Idle();

    /// <summary>What the router has ordered last; null if that is to stop. It can change in any state.</summary>
    public InterfaceSpec? Wanted { get; private set; }

    public Effect[] Handle(Event happened)
    {
        if (happened is SpecChanged changed && Current is not Ended)
            Wanted = changed.Spec;
        var (next, effects) = Next(happened);
        Current = next;
        _attempts = (happened is BootCountGranted ? 0 : _attempts) + effects.Count(effect => effect is AttachPort);
        return effects;
    }

    private (State, Effect[]) Next(Event happened) => (Current, happened) switch
    {
        (Ended, _) => (Current, []),
        (_, Deactivated) => (new Ended(), []),

        (Idle, SpecChanged) => Begin(),
        (ReadingWitness state, WitnessRead) => Reserve(state.Router),
        (Reserving state, BootCountGranted granted) => Attach(state.Router, granted.BootCount),

        // A store that went back has granted this boot count to another activation too, and the fence cannot tell the two apart.
        // On a later attempt, the repeat is this activation's own earlier request, whose reply was lost.
        (Attaching, PortAttached { IsRepeat: true }) when _attempts == 1 => Begin(),
        (Attaching state, PortAttached { Checkpoint.IsEmpty: true }) when isClustered && Wanted is { } spec =>
            (new ReadingCheckpoint(state.Identity, state.BootCount), [new TakeStoredCheckpoint(spec.Settings.DeadInterval)]),
        (Attaching state, PortAttached port) => RunOrDetach(state.Identity, state.BootCount, port.Checkpoint, isFromStore: false),
        (ReadingCheckpoint state, CheckpointRead read) => RunOrDetach(state.Identity, state.BootCount, read.Checkpoint, isFromStore: true),
        (Detaching state, PortDetached) => Attach(state.Identity.RouterId, state.BootCount),

        (_, StepFailed failed) => BackOff(failed),
        (BackingOff { Step: ReadingWitness }, WaitEnded) => Begin(),
        (BackingOff { Step: Reserving step }, WaitEnded) => Reserve(step.Router),
        (BackingOff { Step: HoldingBootCount step and not Detaching }, WaitEnded) when Wanted?.Identity != step.Identity =>
            (new Detaching(step.Identity, step.BootCount), [new DetachPort(step.Identity, step.BootCount)]),
        (BackingOff { Step: HoldingBootCount step }, WaitEnded) => Attach(step.Identity.RouterId, step.BootCount),

        (Running, SpecChanged { Spec: null }) => (Current, [new StopRunning()]),
        (Running state, SpecChanged { Spec: { } spec }) when spec.Identity.RouterId == state.Router => (Current, [new Reconfigure(spec)]),

        // Another router ID has other boot counts, so the interface starts from the beginning.
        (Running, SpecChanged) => (new Retiring(), [new Retire()]),
        (Retiring, Retired) => Begin(),

        // The step that is under way looks at the new spec when it ends.
        (_, SpecChanged) => (Current, []),
        _ => throw new InvalidOperationException($"{happened} cannot happen in {Current}."),
    };

    private (State, Effect[]) Begin() =>
        Wanted?.Identity.RouterId is { } router ? (new ReadingWitness(router), [new ReadWitness(router)]) : (new Idle(), []);

    private (State, Effect[]) Reserve(RouterId router) =>
        Wanted?.Identity.RouterId == router ? (new Reserving(router), [new ReserveBootCount()]) : Begin();

    private (State, Effect[]) Attach(RouterId router, uint bootCount) => Wanted?.Identity is { } identity && identity.RouterId == router
        ? (new Attaching(identity, bootCount), [new AttachPort(identity, bootCount)])
        : Begin();

    private (State, Effect[]) RunOrDetach(InterfaceIdentity attached, uint bootCount, ReadOnlyMemory<byte> checkpoint, bool isFromStore)
    {
        if (Wanted?.Identity != attached)
            return (new Detaching(attached, bootCount), [new ClearAlarms(), new DetachPort(attached, bootCount)]);

        // A copy in the store would be older than the edge's, and must not serve a later successor.
        Effect[] discard = isClustered && !isFromStore ? [new DiscardStoredCheckpoint()] : [];
        _failures = 0;
        return (new Running(attached.RouterId), [new ClearAlarms(), .. discard, new Run(Wanted, bootCount, checkpoint)]);
    }

    private (State, Effect[]) BackOff(StepFailed failed)
    {
        Effect[] alarm = (failed.Cause, Wanted) switch
        {
            (FailureCause.Store, not null) when Current is ReadingCheckpoint =>
                [new RaiseAlarm(AlarmKind.StoreUnavailable, $"it is silent, because it cannot look for a checkpoint. {failed.Message}")],
            (FailureCause.Store, not null) =>
                [new RaiseAlarm(AlarmKind.StoreUnavailable, $"it is silent, because it has no boot count. {failed.Message}")],
            (FailureCause.EdgeRefused, not null) when _failures >= TimeLimits.RefusalsBeforeAlarm =>
                [new RaiseAlarm(AlarmKind.EdgeUnavailable, $"it is silent, because its edge refuses. {failed.Message}")],
            _ => [],
        };
        return (new BackingOff(Current), [.. alarm, new Wait(TimeLimits.BackOff(_failures++))]);
    }

    public abstract record State;

    /// <summary>The router has not asked for the interface, or no longer does.</summary>
    public sealed record Idle : State;

    public sealed record ReadingWitness(RouterId Router) : State;

    /// <summary>It waits for the store to grant a boot count.</summary>
    public sealed record Reserving(RouterId Router) : State;

    public abstract record HoldingBootCount(InterfaceIdentity Identity, uint BootCount) : State;

    public sealed record Attaching(InterfaceIdentity Identity, uint BootCount) : HoldingBootCount(Identity, BootCount);

    /// <summary>The edge had no checkpoint, so it looks in the store.</summary>
    public sealed record ReadingCheckpoint(InterfaceIdentity Identity, uint BootCount) : HoldingBootCount(Identity, BootCount);

    /// <summary>The spec changed while it attached, so it gives the port back.</summary>
    public sealed record Detaching(InterfaceIdentity Identity, uint BootCount) : HoldingBootCount(Identity, BootCount);

    /// <param name="Step">The state in which something failed. It is tried again.</param>
    public sealed record BackingOff(State Step) : State;

    /// <summary>It keeps its boot count through a stop, so that a link which flaps needs no store.</summary>
    public sealed record Running(RouterId Router) : State;

    /// <summary>It takes leave of its neighbors under the old router ID.</summary>
    public sealed record Retiring : State;

    public sealed record Ended : State;

    public abstract record Event;

    /// <param name="Spec">Null to stop.</param>
    public sealed record SpecChanged(InterfaceSpec? Spec) : Event;

    public sealed record WitnessRead : Event;

    public sealed record BootCountGranted(uint BootCount) : Event;

    /// <param name="IsRepeat">The edge has seen this boot count attach before.</param>
    public sealed record PortAttached(ReadOnlyMemory<byte> Checkpoint, bool IsRepeat = false) : Event;

    public sealed record CheckpointRead(ReadOnlyMemory<byte> Checkpoint) : Event;

    public sealed record PortDetached : Event;

    public sealed record StepFailed(FailureCause Cause, string Message) : Event;

    public sealed record WaitEnded : Event;

    public sealed record Retired : Event;

    /// <summary>The activation is over: it has moved, was fenced, or has failed.</summary>
    public sealed record Deactivated : Event;

    public abstract record Effect;

    /// <summary>An effect that takes time. It ends in its own event, or in <see cref="StepFailed"/>.</summary>
    public abstract record Step : Effect;

    public sealed record ReadWitness(RouterId Router) : Step;

    public sealed record ReserveBootCount : Step;

    public sealed record AttachPort(InterfaceIdentity Identity, uint BootCount) : Step;

    /// <param name="MaxAgeSeconds">After this long the neighbors may have given up.</param>
    public sealed record TakeStoredCheckpoint(uint MaxAgeSeconds) : Step;

    public sealed record DetachPort(InterfaceIdentity Identity, uint BootCount) : Step;

    public sealed record Wait(TimeSpan Length) : Step;

    public sealed record Retire : Step;

    public sealed record DiscardStoredCheckpoint : Effect;

    /// <param name="Checkpoint">Sealed; empty if there is none.</param>
    public sealed record Run(InterfaceSpec Spec, uint BootCount, ReadOnlyMemory<byte> Checkpoint) : Effect;

    public sealed record Reconfigure(InterfaceSpec Spec) : Effect;

    public sealed record StopRunning : Effect;

    public sealed record RaiseAlarm(AlarmKind Kind, string Message) : Effect;

    public sealed record ClearAlarms : Effect;
}

public enum FailureCause
{
    /// <summary>A silo or an edge does not answer. The router raises the alarm for an edge that stays away.</summary>
    Unreachable,
    Store,
    EdgeRefused,
}
