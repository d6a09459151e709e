using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using static Pawl.Protocol.Failover.InterfaceLifecycle;

namespace Pawl.Grains.Interfaces;

/// <summary>Takes its router's orders, and carries out what <see cref="InterfaceLifecycle"/> makes of them.</summary>
[Reentrant]
[SpreadPlacement]
[GrainType("interface")]
[CollectionAgeLimit(Minutes = TimeLimits.IdleGrainMinutes)]
internal sealed class InterfaceGrain : Grain, IInterfaceGrain, IDisposable
{
    private readonly InterfaceScope _scope;
    private readonly Roster _roster;
    private readonly BackgroundWork _background;
    private readonly InterfaceLifecycle _lifecycle;
    private readonly InterfaceStarter _starter;
    private readonly RouterConnection _router;
    private readonly Instant _activatedAt;
    private readonly TaskCompletionSource _started = new();
    private TaskCompletionSource _moving = new();
    private RunningInterface? _running;

    public InterfaceGrain(
        IGrainContext context, IGrainRuntime runtime, Deployment deployment, Store store, Roster roster, TimeProvider time,
        ILogger<InterfaceGrain> logger)
        : base(context, runtime)
    {
        var key = InterfaceKey.Parse(this.GetPrimaryKeyString());
        var label = key.Protocol.Label(deployment.NamesRouters ? $"{key.Router} {key.Name}" : key.Name.ToString());
        _scope = new(key, label, deployment, GrainFactory, store, time, logger);
        _roster = roster;
        _background = new(time, onFailure: Fail);
        _activatedAt = _background.Now;
        _lifecycle = new(isClustered: deployment.Cluster is not null);
        _starter = new(_scope, _background);
        _router = new(_scope, _background, () => _running, Leave);
    }

    /// <summary>For the simulator's checks. Null unless the interface runs.</summary>
    internal OspfInterface? Core => _running?.Ospf;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        RequestContext.Clear();
        _router.Rejoin();
        return Task.CompletedTask;
    }

    public async Task<bool> Order(Guid ticket, InterfaceOrders orders)
    {
        if (ticket == Guid.Empty && _router.IsJoined)
            _router.Rejoin();
        if (ticket != _router.Ticket || _background.HasEnded)
            return false;

        if (orders.IsLinkGone)
            await Leave();
        else if (orders.Stop)
            await Want(null);
        if (orders.Spec is { } spec)
            await Want(spec);
        if (orders.Flood is { } flood && _running is not null && ticket == _router.Ticket)
            return await AwaitUnlessMoving(_running.Flood(flood)) && !_background.HasEnded;
        return !_background.HasEnded;
    }

    public async Task<InterfaceView> Describe()
    {
        // An interface that has just come from another silo is not down, and still has its neighbors.
        if (_scope.Deployment.Cluster is not null && _activatedAt + TimeLimits.Arrival - _background.Now is { Ticks: > 0 } left)
            await _started.Task.EndsWithin(left, _scope.Time);
        return DescribeAtOnce();
    }

    internal InterfaceView DescribeAtOnce()
    {
        _running?.ReviewAlarms();
        return new(
            GrainContext.Address.SiloAddress!.Endpoint.Address.ToString(),
            _running?.Numbers.Granted.BootCount,
            _running?.Ospf.Describe(_scope.Time.Moment()),
            _scope.Alarms.Raised,
            _scope.Trace.Changes);
    }

    public async Task<NeighborKey[]> Command(IpAddress neighbor, NeighborCommand command) =>
        _running is null ? [] : await _running.Command(neighbor, command);

    public async Task<bool> ClearSequence()
    {
        if (_running is not { Ospf.WireMode: AuthenticationMode.Cryptographic } running)
            return false;
        await running.Numbers.StartOver(running.Ospf);
        running.Step();
        return true;
    }

    public Task Move(SiloAddress target)
    {
        SpreadDirector.Move(this, target);
        if (_moving.TrySetResult())
            _ = _background.Run(ForgetMove);
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_running is not null && !_background.HasEnded && reason.ReasonCode != DeactivationReasonCode.ShuttingDown)
        {
            if (await _running.HandOver() is { } checkpoint)
                await _starter.Checkpoint.Leave(checkpoint);
        }

        Dispose();
    }

    public void Dispose()
    {
        if (_lifecycle is { Current: not Ended, Wanted: not null })
            _roster.Interfaces.Set(_scope.Key.ToString(), present: false);
        _lifecycle.Handle(new Deactivated());
        _running?.Dispose();
        _running = null;
        _background.Dispose();
    }

    /// <summary>Completes when the neighbors have been told of a stop, so that a new spec cannot overtake the last Hello.</summary>
    private Task Want(InterfaceSpec? spec)
    {
        if (_background.HasEnded)
            return Task.CompletedTask;

        _roster.Interfaces.Set(_scope.Key.ToString(), present: spec is not null);
        DelayDeactivation(spec is null ? TimeSpan.Zero : Timeout.InfiniteTimeSpan);
        if (spec is null)
            _scope.ClearAlarms();
        return Raise(new SpecChanged(spec));
    }

    private async Task Leave()
    {
        await Want(null);
        DeactivateOnIdle();
    }

    private async Task Raise(Event happened)
    {
        foreach (var effect in _lifecycle.Handle(happened))
        {
            switch (effect)
            {
                case Retire:
                    _ = _background.Run(RetireRunning);
                    break;
                case Step step:
                    _ = _background.Run(async () => await Raise(await _starter.CarryOut(step)));
                    break;
                case DiscardStoredCheckpoint:
                    _ = _starter.Checkpoint.Discard();
                    break;
                case Run run:
                    Start(run);
                    break;
                case Reconfigure reconfigure:
                    _running!.Configure(reconfigure.Spec);
                    break;
                case StopRunning:
                    await _running!.Stop();
                    break;
                case RaiseAlarm alarm:
                    _scope.Alarm(alarm.Kind, alarm.Message);
                    break;
                case ClearAlarms:
                    _scope.ClearAlarms();
                    break;
            }
        }
    }

    /// <summary>This is where a failover resumes: with a checkpoint, the interface goes on with its neighbors as they were.</summary>
    private void Start(Run run)
    {
        var checkpoint = _scope.Unseal(run.Checkpoint.Span);
        var ospf = new OspfInterface(run.Spec, run.BootCount, _background.Now, checkpoint);
        ospf.ExtendedNumbers.Grant(NumberBlock.OfBoot(run.BootCount, _scope.Deployment.FirstCounter));
        if (ospf.IsResumed)
        {
            _scope.Logger.Resumed(_scope.Label, checkpoint!.Neighbors.Count, run.BootCount);
            GrainMetrics.InterfaceTakenOver();
        }

        _running = new(_scope, _background.Part(), _router, ospf, _starter.Numbers, _scope.Claim(run.Spec.Identity, run.BootCount));
        _router.Rejoin();
        _running.Step();
        _started.TrySetResult();
    }

    private async Task RetireRunning()
    {
        var retiring = _running!;
        _running = null;
        await retiring.Stop();
        await retiring.HandOver();
        await Raise(new Retired());
    }

    /// <summary>
    /// A move waits for the calls in progress, and lets no new one in. A flood may be waiting for a router that has moved too, and
    /// whose call to join would then never arrive.
    /// </summary>
    private async Task<bool> AwaitUnlessMoving(Task flood) => await Task.WhenAny(flood, _moving.Task) == flood;

    private async Task ForgetMove()
    {
        await _background.Delay(TimeLimits.Move);
        _moving = new();
    }

    private void Fail(Exception failure)
    {
        _running?.ReleaseNeighbors().Ignore();
        Dispose();
        DeactivateOnIdle();
        if (failure.IsSuperseded())
            _scope.Logger.Superseded(_scope.Label);
        else
            _scope.Logger.Faulted(failure, _scope.Label);

        // Even a fenced activation may have no successor: an edge also fences the boot counts of links that it has forgotten.
        _scope.Router.Wake(callRoll: true).Ignore();
    }
}
