using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Grains.Interfaces;

/// <summary>An interface's traffic with its edge: one batch in flight each way, and attaching again after a break.</summary>
internal sealed class EdgePort : IDisposable
{
    private const int BatchPackets = 256;

    /// <summary>Just short of when the edge reaches for the lease.</summary>
    private const double Lateness = 1.15;

    private static readonly TimeSpan Sluggish = TimeSpan.FromMilliseconds(500);

    private readonly InterfaceScope _scope;
    private readonly Life _life;
    private readonly OspfInterface _ospf;
    private readonly NumberSupply _numbers;
    private readonly Func<Inbound, Task> _deliver;
    private readonly Pump _sending;
    private (int Index, Life Life)? _attachment;
    private Admission? _admission;
    private byte[]? _memento;
    private long _done;
    private bool _hasNews = true;
    private Instant _helloSentAt;
    private Instant _troubledSince = Instant.Never;

    /// <param name="claim">Already attached to the link that the interface has now.</param>
    /// <param name="deliver">Completes when the batch has been worked off.</param>
    public EdgePort(InterfaceScope scope, Life life, OspfInterface ospf, NumberSupply numbers, PortClaim claim, Func<Inbound, Task> deliver)
    {
        (_scope, _life, _ospf, _numbers, Claim, _deliver) = (scope, life, ospf, numbers, claim, deliver);
        (_sending, _helloSentAt) = (new(life, SendAll), life.Now);
    }

    public PortClaim Claim { get; }

    private TimeSpan HelloInterval => TimeSpan.FromSeconds(_ospf.Spec.Settings.HelloInterval);

    /// <summary>Starts to receive on a link that the claim has been attached to.</summary>
    public void Open(int linkIndex)
    {
        var attachment = _life.Part();
        (_attachment, _admission, _hasNews) = ((linkIndex, attachment), null, true);
        _ = attachment.Run(() => ReceiveAll(attachment));
    }

    /// <param name="news">The edge needs a new memento even if there is no packet to go with it.</param>
    public Task Send(bool news = false)
    {
        _hasNews |= news;
        return _sending.Drain();
    }

    /// <summary>While the edge is out of reach a neighbor's silence proves nothing, for as long as it may be waiting for us.</summary>
    public void ExcuseNeighbors()
    {
        var patience = TimeSpan.FromSeconds(_ospf.Spec.Settings.DeadInterval) + (_scope.Deployment.Cluster?.Lease ?? TimeSpan.Zero);
        if (_life.Now - _troubledSince is var away && away > Sluggish && away < patience)
            _ospf.PauseTimersUntil(_life.Now + HelloInterval);
    }

    public void Dispose() => Close();

    private static bool IsOfExchange(SignedPacket packet) =>
        packet.Datagram.Payload.Span is [_, (byte)PacketType.DatabaseDescription or (byte)PacketType.LinkStateRequest, ..];

    private async Task ReceiveAll(Life attachment)
    {
        try
        {
            // The first batch may be ready at once, and whoever opened the port has not finished its turn.
            await Task.Yield();
            while (!attachment.HasEnded)
            {
                var inbound = await _scope.Edge.Ask(new Receive(Claim, _done) { Trace = _scope.Trace.Confirmed }, attachment.Ending);
                if (attachment.HasEnded)
                    return;
                _done = inbound.Serial;
                await _deliver(inbound);
            }
        }
        catch (EdgeException failure) when (failure.IsPassing() && !attachment.HasEnded)
        {
            Lose();
            _sending.Kick();
        }
    }

    private async Task SendAll()
    {
        for (var failures = 0; !_life.HasEnded;)
        {
            try
            {
                if (_ospf.State != InterfaceState.Down && _attachment?.Index != _ospf.Spec.Identity.LinkIndex)
                    await Attach();
                if (_attachment is not null && await SendBatch())
                    continue;
                if (_ospf.State == InterfaceState.Down && Close())
                    await _scope.Edge.Ask(new Detach(Claim), _life.Ending);
                _scope.Alarm(AlarmKind.EdgeUnavailable, null);
                return;
            }
            catch (EdgeException failure) when (failure.IsPassing())
            {
                // An edge that is away raises one alarm, at the router.
                if (failure is EdgeRefusedException { Kind: RefusalKind.Failed } && failures > 3)
                    _scope.Alarm(AlarmKind.EdgeUnavailable, $"it is silent, because its edge refuses. {failure.Message}");
                Lose();
                await _life.BackOff(failures++);
            }
        }
    }

    private async Task Attach()
    {
        Close();
        var index = _ospf.Spec.Identity.LinkIndex;
        await _scope.Edge.Ask(new Attach(Claim, index), _life.Ending);
        _ospf.ForfeitLease(_life.Now);
        _ospf.PauseTimersUntil(_life.Now + HelloInterval + Sluggish);
        Open(index);
    }

    /// <summary>False if there was nothing to send.</summary>
    private async Task<bool> SendBatch()
    {
        await _numbers.Provide(_ospf, _life);
        var (now, cluster) = (_scope.Time.Moment(), _scope.Deployment.Cluster);
        var forfeits = cluster is not null && now.Instant - _helloSentAt > HelloInterval * Lateness;
        if (forfeits)
            Forfeit();

        _ospf.Tick(now.Instant);
        var packets = _ospf.TakePackets(now, BatchPackets);
        if (packets.Count == 0 && !_hasNews)
            return false;
        if (packets is [{ Datagram.Payload.Span: [_, (byte)PacketType.Hello, ..] }, ..])
            _helloSentAt = now.Instant;

        // A successor starts an exchange over, so the packets of one change nothing that it needs.
        if (cluster is not null && (_hasNews || !packets.All(IsOfExchange)))
            _memento = cluster.Sealer.Seal(StoredCheckpoint.Of(_ospf.Remember(now.Instant)), _scope.MementoPurpose);
        var admission = _hasNews ? Admit() : _admission;
        var request = new Transmit(
            Claim,
            packets,
            _numbers.Granted,
            _ospf.State is InterfaceState.Dr or InterfaceState.Backup,
            admission == _admission ? null : admission,
            cluster is null ? null : _ospf.TakeLease(cluster.Lease, now),
            _memento);
        (_hasNews, _admission, _troubledSince) = (false, admission, Instant.Earliest(_troubledSince, now.Instant));
        var reply = await _scope.Edge.Ask(request, _life.Ending);
        if (_life.Now - _troubledSince > Sluggish)
            _ospf.PauseTimersUntil(_life.Now + Sluggish);
        _troubledSince = Instant.Never;
        if (reply.LeaseUsed && !forfeits)
            Forfeit();
        return true;
    }

    private Admission Admit()
    {
        var authentication = _ospf.Spec.Settings.Authentication;
        return new(
            authentication.Mode, [.. authentication.Chain.Keys.Select(key => key.Id)], [.. _ospf.Neighbors.Select(key => key.Address)]);
    }

    private void Forfeit()
    {
        _ospf.ForfeitLease(_life.Now);
        (_helloSentAt, _hasNews) = (_life.Now, true);
    }

    private void Lose()
    {
        Close();
        _troubledSince = Instant.Earliest(_troubledSince, _life.Now);
    }

    private bool Close()
    {
        var attachment = _attachment;
        _attachment = null;
        attachment?.Life.Dispose();
        return attachment is not null;
    }
}
