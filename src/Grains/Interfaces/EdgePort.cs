using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using static Pawl.Protocol.Failover.PortSession;

namespace Pawl.Grains.Interfaces;

/// <summary>
/// An interface's traffic with its edge, one batch in flight each way. It carries out the effects of a <see cref="PortSession"/>.
/// </summary>
internal sealed class EdgePort
{
    private readonly InterfaceScope _scope;
    private readonly BackgroundWork _background;
    private readonly OspfInterface _ospf;
    private readonly NumberSupply _numbers;
    private readonly Func<Inbound, Task> _deliver;
    private readonly Pump _sending;
    private BackgroundWork _receiving;
    private byte[]? _sealedCheckpoint;
    private long _lastBatch;

    /// <param name="claim">Already attached to the link that the interface has now.</param>
    /// <param name="deliver">Completes when the interface wants the next batch.</param>
    public EdgePort(
        InterfaceScope scope, BackgroundWork background, OspfInterface ospf, NumberSupply numbers, PortClaim claim,
        Func<Inbound, Task> deliver)
    {
        _scope = scope;
        _background = background;
        _ospf = ospf;
        _numbers = numbers;
        _deliver = deliver;
        _sending = new(background, SendAll);
        Claim = claim;
        var leavesCheckpoints = scope.Deployment.CheckpointSealer is not null;
        Session = new(ospf, scope.Deployment.Cluster?.Lease, leavesCheckpoints, background.Now);
        _receiving = StartReceiving();
    }

    public PortClaim Claim { get; }

    public PortSession Session { get; }

    /// <summary>Completes when the edge has everything.</summary>
    /// <param name="stateChanged">The edge needs a new checkpoint, even if there is no packet to go with it.</param>
    public Task Send(bool stateChanged)
    {
        if (stateChanged)
            Session.StateChanged();
        return _sending.Drain();
    }

    private BackgroundWork StartReceiving()
    {
        var receiving = _background.Part();
        _ = receiving.Run(() => ReceiveAll(receiving));
        return receiving;
    }

    private async Task ReceiveAll(BackgroundWork receiving)
    {
        try
        {
            // The first batch may be ready at once, and whoever opened the port has not finished its turn.
            await Task.Yield();
            while (!receiving.HasEnded)
            {
                var inbound = await _scope.Edge.Ask(new Receive(Claim, _lastBatch) { Trace = _scope.Trace.Confirmed }, receiving.Ending);
                if (receiving.HasEnded)
                    return;
                _lastBatch = inbound.Serial;
                await _deliver(inbound);
            }
        }
        catch (EdgeException failure) when (failure.IsTransient() && !receiving.HasEnded)
        {
            Session.Failed(_background.Now);
            _sending.Kick();
        }
    }

    private async Task SendAll()
    {
        while (!_background.HasEnded)
        {
            if (Session.Current == State.Attached)
                await _numbers.Provide(_ospf, _background);
            if (_background.HasEnded || Session.Next(_scope.Time.Moment()) is not { } effect)
                break;

            try
            {
                await CarryOut(effect);
            }
            catch (EdgeException failure) when (failure.IsTransient())
            {
                // An edge that is away raises one alarm, at the router.
                if (failure is EdgeRefusedException { Kind: RefusalKind.Failed } && Session.Failures >= TimeLimits.RefusalsBeforeAlarm)
                    _scope.Alarm(AlarmKind.EdgeUnavailable, $"it is silent, because its edge refuses. {failure.Message}");
                _receiving.Dispose();
                await _background.Delay(Session.Failed(_background.Now));
            }
        }

        _scope.Alarm(AlarmKind.EdgeUnavailable, null);
    }

    private async Task CarryOut(Effect effect)
    {
        switch (effect)
        {
            case SendBatch batch:
                if (batch.Checkpoint is { } checkpoint)
                    _sealedCheckpoint = _scope.Seal(checkpoint);
                var request = new Transmit(
                    Claim, batch.Packets, _numbers.Granted, batch.HearsAllDRouters, batch.Admission, batch.Lease, _sealedCheckpoint);
                var reply = await _scope.Edge.Ask(request, _background.Ending);
                Session.Sent(reply.LeaseUsed, _background.Now);
                break;
            case AttachPort attach:
                _receiving.Dispose();
                await _scope.Edge.Ask(new Attach(Claim, attach.LinkIndex), _background.Ending);
                Session.Attached(attach, _background.Now);
                _receiving = StartReceiving();
                break;
            case DetachPort:
                _receiving.Dispose();
                await _scope.Edge.Ask(new Detach(Claim), _background.Ending);
                break;
        }
    }
}
