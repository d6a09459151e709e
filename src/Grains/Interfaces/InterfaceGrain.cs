using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Interfaces;

/// <summary>Joins its router, takes its orders, and runs the interface once it has a fresh boot count and the edge's port.</summary>
[Reentrant]
[SpreadPlacement]
[GrainType("interface")]
internal sealed class InterfaceGrain : Grain, IInterfaceGrain, IDisposable
{
    private readonly InterfaceScope _scope;
    private readonly Store _store;
    private readonly Roster _roster;
    private readonly Life _life;
    private readonly Pump _joining;
    private readonly Pump _starting;
    private readonly ParkedMemento? _parked;
    private TaskCompletionSource _moving = new();
    private InterfaceSpec? _spec;
    private RunningInterface? _running;
    private Guid _ticket;
    private bool _continues;

    public InterfaceGrain(Deployment deployment, Store store, Roster roster, TimeProvider time, ILogger<InterfaceGrain> logger)
    {
        var key = InterfaceKey.Parse(this.GetPrimaryKeyString());
        _scope =
            new(key, deployment.NamesRouters ? $"{key.Router} {key.Name}" : key.Name.ToString(), deployment, GrainFactory, time, logger);
        (_store, _roster, _life) = (store, roster, new(time, Fail));
        (_joining, _starting) = (new(_life, Join), new(_life, Start));
        _parked = deployment.Cluster is null ? null : new(store, key, time);
    }

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        RequestContext.Clear();
        Rejoin();
        return Task.CompletedTask;
    }

    public async Task<bool> Order(Guid ticket, InterfaceOrders orders)
    {
        if (ticket == Guid.Empty && !_joining.IsRunning)
            Rejoin();
        if (ticket != _ticket || _life.HasEnded)
            return false;

        if (orders.Stop)
            await Stop();
        if (orders.Spec is { } spec && !_life.HasEnded)
            await Follow(spec);
        if (orders.Flood is { } flood && _running is not null && ticket == _ticket)
            return await AwaitUnlessMoving(_running.Flood(flood)) && !_life.HasEnded;
        return !_life.HasEnded;
    }

    public Task<InterfaceView> Describe() => Task.FromResult(new InterfaceView(
        GrainContext.Address.SiloAddress!.Endpoint.Address.ToString(),
        _running?.Numbers.Granted.BootCount,
        _running?.Ospf.Describe(_life.Time.Moment()),
        _scope.Alarms.Raised,
        _scope.Trace.Changes));

    public async Task<NeighborKey[]> Command(Ipv4Address neighbor, NeighborCommand command) =>
        _running is null ? [] : await _running.Command(neighbor, command);

    public async Task<bool> ClearSequence()
    {
        if (_running is not { Ospf.Spec.Settings.Authentication.Mode: Protocol.Packets.AuthenticationMode.Cryptographic } running)
            return false;
        await running.Numbers.StartOver(running.Ospf);
        running.Step();
        return true;
    }

    public Task Move(SiloAddress target)
    {
        SpreadDirector.Move(this, target);
        if (_moving.TrySetResult())
            _ = _life.Run(ForgetMove);
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_running is not null && !_life.HasEnded && reason.ReasonCode != DeactivationReasonCode.ShuttingDown)
        {
            var memento = await _running.HandOver();
            await (_parked?.Leave(memento) ?? Task.CompletedTask);
        }

        Dispose();
    }

    public void Dispose()
    {
        _running?.Dispose();
        _life.Dispose();
        if (_spec is not null)
            _roster.Interfaces.Set(_scope.Key.ToString(), present: false);
        (_running, _spec) = (null, null);
    }

    /// <summary>
    /// A move waits for the calls in progress, and lets no new one in. A flood may be waiting for a router that has moved too, and
    /// whose call to join would then never arrive.
    /// </summary>
    private async Task<bool> AwaitUnlessMoving(Task flood)
    {
        if (await Task.WhenAny(flood, _moving.Task) != flood)
            return false;
        await flood;
        return true;
    }

    /// <summary>Orleans does not say when it gives a move up.</summary>
    private async Task ForgetMove()
    {
        await Task.Delay(TimeSpan.FromSeconds(2), _life.Time, _life.Ending);
        _moving = new();
    }

    private Task Stop()
    {
        Want(null);
        _scope.Alarms.Clear("");
        return _running?.Stop() ?? Task.CompletedTask;
    }

    private async Task Follow(InterfaceSpec spec)
    {
        // Another router ID has another boot count.
        if (_running is { } running && running.Claim.Router != spec.Identity.RouterId)
        {
            await running.Stop();
            _running = null;
            await running.HandOver();
        }

        Want(spec);
        _running?.Configure(spec);
        _starting.Kick();
    }

    private void Want(InterfaceSpec? spec)
    {
        _spec = spec;
        _roster.Interfaces.Set(_scope.Key.ToString(), present: spec is not null);
        DelayDeactivation(spec is null ? TimeSpan.Zero : Timeout.InfiniteTimeSpan);
    }

    private async Task Start()
    {
        (NumberSupply Numbers, PortClaim? Claim, RouterId Router)? progress = null;
        for (var failures = 0; _running is null && _spec is { Identity: var identity, Settings: var settings }; failures++)
        {
            try
            {
                var (router, link) = (identity.RouterId, identity.Name.Link);
                if (progress?.Router != router)
                    progress = (new(_scope, router, await _scope.Edge.Ask(new Testify(router, link), _life.Ending)), null, router);
                var numbers = progress.Value.Numbers;
                var claim = progress.Value.Claim ?? new(router, link, await numbers.NextBootCount());
                progress = (numbers, claim, router);
                var memento = (await _scope.Edge.Ask(new Attach(claim, identity.LinkIndex), _life.Ending)).Memento;
                if (memento.IsEmpty && _parked is not null)
                    memento = await _parked.Take(TimeSpan.FromSeconds(settings.DeadInterval));
                else
                    _ = _parked?.Discard();
                _scope.Alarms.Clear("");
                if (_spec?.Identity == identity && !_life.HasEnded)
                    Run(_spec, numbers, claim, memento.Span);
                else
                    await _scope.Edge.Ask(new Detach(claim), _life.Ending);
            }
            catch (Exception failure) when (failure.IsPassing())
            {
                if (failure is IOException && _spec is not null)
                    _scope.Alarm(AlarmKind.StoreUnavailable, $"it is silent, because it has no boot count. {failure.Message}");
                else if (failure is EdgeRefusedException && _spec is not null && failures > 3)
                    _scope.Alarm(AlarmKind.EdgeUnavailable, $"it is silent, because its edge refuses. {failure.Message}");
                await _life.BackOff(failures);
            }
        }
    }

    private void Run(InterfaceSpec spec, NumberSupply numbers, PortClaim claim, ReadOnlySpan<byte> box)
    {
        var memento = _scope.Deployment.Cluster?.Sealer.Open<StoredCheckpoint>(box, _scope.MementoPurpose)?.ToCheckpoint();
        var ospf = new OspfInterface(spec, claim.Epoch, _life.Now, memento);
        ospf.ExtendedNumbers.Grant(NumberBlock.OfBoot(claim.Epoch, _scope.Deployment.FirstCounter));
        if (_continues = ospf.IsResumed)
        {
            _scope.Logger.Resumed(_scope.Label, memento!.Neighbors.Count, claim.Epoch);
            GrainMetrics.InterfaceTakenOver();
        }

        _running = new(_scope, _life.Part(), _store, ospf, numbers, claim, Report);
        Rejoin();
        _running.Step();
    }

    private void Rejoin()
    {
        _ticket = Guid.NewGuid();
        _joining.Kick();
    }

    private async Task Join()
    {
        for (var failures = 0; ; failures++)
        {
            var running = _running;
            var standing = running is null ? null : new Standing(running.Claim.Epoch, running.Ospf.Report(), running.Ospf.Seen, _continues);
            var reply = JoinReply.Later;
            try
            {
                reply = await _scope.Router.Join(new(_scope.Key.Name, _ticket, standing));
            }
            catch (Exception failure) when (failure.IsPassing())
            {
                // Its silo has died, and another is about to activate it.
            }

            if (reply != JoinReply.Later)
            {
                await Joined(reply, running == _running ? running : null);
                return;
            }

            await _life.BackOff(Math.Min(failures, 3));
        }
    }

    private async Task Joined(JoinReply reply, RunningInterface? running)
    {
        if (reply == JoinReply.Unwanted)
        {
            await Stop();
            DeactivateOnIdle();
        }
        else if (running is not null && !_life.HasEnded)
        {
            if (reply == JoinReply.Resynchronise)
            {
                _scope.Logger.Resynchronising(_scope.Label);
                GrainMetrics.Resynchronisations.Add(1);
                running.Ospf.Resynchronise();
            }

            // Not in this turn: reports are held back for as long as the join is under way.
            _continues = true;
            running.Ospf.ReportAgain(_life.Now);
            _life.Post(() => _running?.Step());
        }
    }

    private async Task Report(InterfaceReport report)
    {
        if (_joining.IsRunning)
            _running?.Ospf.ReportAgain(_life.Now + TimeSpan.FromMilliseconds(50));
        else if (_running is { } running && !await _scope.Router.Report(report, running.Claim.Epoch))
            Rejoin();
    }

    private void Fail(Exception failure)
    {
        Dispose();
        DeactivateOnIdle();
        if (failure.IsSuperseded())
        {
            _scope.Logger.Superseded(_scope.Label);
            return;
        }

        _scope.Logger.Faulted(failure, _scope.Label);
        _scope.Router.Wake(callRoll: true).Ignore();
    }
}
