using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Failover;

/// <summary>What the edge goes by when it must shed packets. It holds no secret.</summary>
public sealed record Admission(AuthenticationMode Mode, ValueList<KeyId> Keys, ValueList<IpAddress> Neighbors)
{
    /// <summary>Unless BFD is on, the edge ends the sessions that the port still has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasBfd { get; init; }

    /// <summary>The modes of <c>also-accept</c>. An edge of release 0.1.0 sheds their packets first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<AdmittedMode> AlsoAccept { get; init; }
}

/// <param name="Mode">As the wire shows it.</param>
public sealed record AdmittedMode(AuthenticationMode Mode, ValueList<KeyId> Keys);

/// <summary>
/// A running interface's side of its port: what goes to the edge with each batch of packets, when the lease counts as used, and
/// attaching again after a break. <see cref="PortFence"/> is the edge's side.
/// </summary>
/// <param name="lease">Null in one process, where the edge cannot outlive the interface.</param>
/// <param name="leavesCheckpoints">False in a lab, where nothing could take over.</param>
public sealed class PortSession(OspfInterface ospf, TimeSpan? lease, bool leavesCheckpoints, Instant attachedAt)
{
    private const int BatchPackets = 256;

    private int _linkIndex = ospf.Spec.Identity.LinkIndex;
    private Admission? _admission;
    private bool _hasNews = true;
    private bool _forfeitedForThisBatch;
    private Instant _helloSentAt = attachedAt;
    private Instant _unansweredSince = Instant.Never;

    public enum State
    {
        Attached,

        /// <summary>One batch is on its way. The next grows meanwhile.</summary>
        Sending,

        /// <summary>The interface is down, or the edge has restarted or could not be reached.</summary>
        Detached,
        Attaching,
    }

    public State Current { get; private set; }

    /// <summary>How often in a row the edge has failed to take what there was to send.</summary>
    public int Failures { get; private set; }

    private TimeSpan HelloInterval => ospf.Spec.Settings.BetweenHellos();

    /// <summary>The edge needs a new checkpoint, even if there is no packet to go with it.</summary>
    public void StateChanged() => _hasNews = true;

    /// <summary>Null when the edge has everything.</summary>
    public Effect? Next(Moment now)
    {
        var isUp = ospf.State != InterfaceState.Down;
        var linkIndex = ospf.Spec.Identity.LinkIndex;
        (State Next, Effect? Effect) transition = Current switch
        {
            State.Detached when isUp => (State.Attaching, new AttachPort(linkIndex)),
            State.Attached when isUp && linkIndex != _linkIndex => (State.Attaching, new AttachPort(linkIndex)),
            State.Attached when TakeBatch(now) is { } batch => (State.Sending, batch),
            State.Attached when !isUp => (State.Detached, new DetachPort()),
            _ => (Current, null),
        };
        Current = transition.Next;
        if (transition.Effect is null)
            Failures = 0;
        return transition.Effect;
    }

    /// <summary>The edge may have restarted, or used the lease meanwhile, so it is told everything again.</summary>
    public void Attached(AttachPort request, Instant now)
    {
        Current = State.Attached;
        _linkIndex = request.LinkIndex;
        _admission = null;
        _hasNews = true;
        ospf.ForfeitLease(now);
        ospf.PauseTimersUntil(now + HelloInterval + TimeLimits.EdgeWait);
    }

    public void Sent(bool leaseUsed, Instant now)
    {
        if (Current == State.Sending)
            Current = State.Attached;
        if (now - _unansweredSince > TimeLimits.EdgeWait)
            ospf.PauseTimersUntil(now + TimeLimits.EdgeWait);
        _unansweredSince = Instant.Never;
        if (leaseUsed && !_forfeitedForThisBatch)
            ForfeitLease(now);
    }

    /// <summary>A request has failed, and may have taken effect. Returns the pause before the next.</summary>
    public TimeSpan Failed(Instant now)
    {
        Current = State.Detached;
        _unansweredSince = Instant.Earliest(_unansweredSince, now);
        return TimeLimits.BackOff(Failures++);
    }

    /// <summary>
    /// While the edge is out of reach, a neighbor's silence proves nothing, for as long as it may still be waiting for us.
    /// </summary>
    public void PauseTimersIfEdgeIsAway(Instant now)
    {
        var away = now - _unansweredSince;
        var neighborsWait = TimeSpan.FromSeconds(ospf.Spec.Settings.DeadInterval) + (lease ?? TimeSpan.Zero);
        if (away > TimeLimits.EdgeWait && away < neighborsWait)
            ospf.PauseTimersUntil(now + HelloInterval);
    }

    private static PacketType TypeOf(SignedPacket packet) => (PacketType)packet.Datagram.Payload.Span[1];

    private SendBatch? TakeBatch(Moment now)
    {
        _forfeitedForThisBatch = lease is not null && now.Instant - _helloSentAt > HelloInterval * TimeLimits.ForfeitLateness;
        if (_forfeitedForThisBatch)
            ForfeitLease(now.Instant);

        ospf.Tick(now.Instant);
        var packets = ospf.TakePackets(now, BatchPackets);
        if (packets.Count == 0 && !_hasNews)
            return null;
        if (packets is [var first, ..] && TypeOf(first) == PacketType.Hello)
            _helloSentAt = now.Instant;

        // A successor starts an exchange over, so the packets of an exchange change nothing that it needs.
        var needsCheckpoint = leavesCheckpoints
            && (_hasNews || packets.Any(packet => TypeOf(packet) is not (PacketType.DatabaseDescription or PacketType.LinkStateRequest)));
        var admission = _hasNews ? Admit() : _admission;
        var batch = new SendBatch(
            packets,
            HearsAllDRouters: ospf.State is InterfaceState.Dr or InterfaceState.Backup,
            admission == _admission ? null : admission,
            lease is { } length ? ospf.TakeLease(length, now) : null,
            needsCheckpoint ? ospf.TakeCheckpoint(now.Instant) : null);
        _hasNews = false;
        _admission = admission;
        _unansweredSince = Instant.Earliest(_unansweredSince, now.Instant);
        return batch;
    }

    private Admission Admit()
    {
        var authentication = ospf.Spec.Settings.Authentication;
        var (mode, keys) = Admit(authentication.Own);
        return new(mode, keys, [.. ospf.Neighbors.Select(key => key.Address)])
        {
            HasBfd = ospf.Spec.Settings.Bfd is not null,
            AlsoAccept = authentication.AlsoAccept.Count == 0 ? default : [.. authentication.AlsoAccept.Select(Admit)],
        };
    }

    private AdmittedMode Admit(AcceptedMode accepted) =>
        new(ospf.Spec.Identity.Codec.OnWire(accepted.Mode), [.. accepted.Chain.Keys.Select(key => key.Id)]);

    /// <summary>
    /// The lease's numbers are above the interface's own. Once one of them has left, the interface must go on above them all.
    /// </summary>
    private void ForfeitLease(Instant now)
    {
        ospf.ForfeitLease(now);
        _helloSentAt = now;
        _hasNews = true;
    }

    public abstract record Effect;

    /// <summary>It ends in <see cref="Attached"/> or <see cref="Failed"/>.</summary>
    public sealed record AttachPort(int LinkIndex) : Effect;

    /// <summary>It ends in <see cref="Sent"/> or <see cref="Failed"/>. A null member is as in the batch before.</summary>
    public sealed record SendBatch(
        ValueList<SignedPacket> Packets, bool HearsAllDRouters, Admission? Admission, HelloLease? Lease, InterfaceCheckpoint? Checkpoint)
        : Effect;

    public sealed record DetachPort : Effect;
}
