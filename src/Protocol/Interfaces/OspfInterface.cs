using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// One OSPF interface (RFC 2328 §9), without I/O. After any input, its host takes each call for a neighbor from <see cref="NextCall"/>, one
/// at a time, and passes the reply to <see cref="Apply"/>. It then takes the packets to send, the report for the router, and the log
/// notices.
/// </summary>
public sealed class OspfInterface : IDisposable
{
    private static readonly TimeSpan ProgressDelay = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Stall = TimeSpan.FromMilliseconds(500);

    private readonly InterfaceMachine _machine = new();
    private readonly NeighborTable _neighbors = new();
    private readonly Transmitter _transmitter = new();
    private readonly InterfaceLog _log = new();
    private readonly RefusedSenders _refused = new();
    private readonly TimerPause _pause = new();
    private readonly HelloSender _helloSender;
    private readonly RestartOpening _opening;
    private readonly FloodQueue _floods;
    private readonly Signer _signer;
    private readonly SendMode _sendMode;
    private readonly Func<NeighborKey, PacketType, Strength, Verdict> _admits;
    private Receiver _receiver;
    private NeighborContext _context;
    private Session _session;
    private Instant _calledAt;
    private Instant _reportAt = Instant.Never;

    /// <param name="bootCount">Makes this object's sessions differ from those of any earlier one.</param>
    /// <param name="checkpoint">A predecessor's. If it is of the same identity, the interface goes on from there.</param>
    public OspfInterface(InterfaceSpec spec, uint bootCount, Instant now, InterfaceCheckpoint? checkpoint = null)
    {
        Spec = spec;
        _session = new(bootCount, 0);
        _signer = new(spec);
        Bfd = new(_neighbors);
        _helloSender = new(_machine, _neighbors);
        _opening = new(spec);
        _floods = new(_machine, _neighbors, _transmitter);
        _receiver = new(spec, _signer.Authenticators, _log.Drops, _refused);
        if (checkpoint is { State: not InterfaceState.Down } && checkpoint.Identity == spec.Identity
            && spec.Restart != RestartRole.Restarting)
        {
            _machine.Resume(checkpoint);
            _neighbors.Resume(checkpoint.Neighbors, now);
            Seen = checkpoint.Seen;
            IsResumed = true;
        }

        _context = RefreshContext();
        _sendMode = new(spec, IsResumed ? checkpoint?.Followed : null, _signer, _neighbors, _log);
        var admission = new NeighborAdmission(_neighbors, Marked);
        _admits = (from, type, strength) => admission.Admits(from, type, strength, _context);
        Configure(spec, now);
    }

    public InterfaceSpec Spec { get; private set; }

    public InterfaceState State => _machine.State;

    /// <summary>The neighbors that are not Down.</summary>
    public IEnumerable<NeighborKey> Neighbors => _neighbors.AtLeast(NeighborState.Init).Select(neighbor => neighbor.Key);

    /// <summary>All known neighbors, including those that are Down but were heard from lately.</summary>
    public IEnumerable<NeighborKey> Listed => _neighbors.Entries.Select(neighbor => neighbor.Key);

    /// <inheritdoc cref="NeighborViews.LockOut"/>
    public string? LockOut => NeighborViews.LockOut(_neighbors);

    /// <inheritdoc cref="ModeAdvice.Alarm"/>
    public string? WeakerMode => Spec.Settings.Authentication.AlsoAccept.Count == 0 || State == InterfaceState.Down ? null : Advice.Alarm();

    public MarkedNeighborSet Marked { get; } = new();

    public BfdClient Bfd { get; }

    public bool IsResumed { get; }

    /// <summary>The latest change of the database that has reached this interface.</summary>
    public DatabaseVersion Seen { get; private set; }

    /// <summary>Packets or floods are waiting for calls.</summary>
    public bool HasBacklog => _neighbors.HasDue || !_floods.IsEmpty;

    /// <summary>Verified packets that wait for a call of their neighbor.</summary>
    public int HeldPackets => _neighbors.Entries.Sum(neighbor => neighbor.Inbox.Count);

    public SendSequence CryptographicNumbers => _signer.CryptographicNumbers;

    public SendSequence ExtendedNumbers => _signer.ExtendedNumbers;

    /// <summary>The mode that it sends in, as the wire shows it.</summary>
    public AuthenticationMode WireMode => _signer.WireMode;

    /// <summary>The sequence numbers of that mode.</summary>
    public SendSequence Numbers => _signer.Numbers;

    public Instant NextWake => Instant.Earliest(
        Instant.Earliest(Instant.Earliest(_helloSender.DueAt, _machine.WaitEndsAt), _transmitter.NextWake),
        Instant.Earliest(Instant.Latest(_neighbors.NextWake, _pause.Until), _neighbors.NextRelease));

    /// <summary>When <see cref="TakeReport"/> will next have something.</summary>
    public Instant ReportAt => _reportAt;

    private bool IsMultipoint => Spec.Identity.Type == NetworkType.PointToMultipoint;

    private ModeAdvice Advice => new(Spec.Settings.Authentication, _sendMode.Current, _neighbors);

    /// <summary>Brings the interface up. Its adjacencies start over only if its identity has changed.</summary>
    public void Configure(InterfaceSpec spec, Instant now)
    {
        if (spec.Identity != Spec.Identity)
            Stop(now);
        _sendMode.Configure(spec, State);
        if (State == InterfaceState.Down)
        {
            _session = _session with { Number = _session.Number + 1 };
            _transmitter.Clear();
        }

        Spec = spec;
        _receiver = new(spec, _signer.Authenticators, _log.Drops, _refused);
        _reportAt = now;
        _refused.Clear();
        _context = RefreshContext();
        Raise(State == InterfaceState.Down ? InterfaceEvent.Up : InterfaceEvent.NeighborChange, now);
        foreach (var neighbor in _neighbors.AtLeast(NeighborState.Init))
            _neighbors.Queue(neighbor);
        _helloSender.SendSoon(now);
    }

    /// <summary>Takes the interface down. A last Hello that lists nobody spares the neighbors their dead interval.</summary>
    public void Stop(Instant now)
    {
        if (State == InterfaceState.Down)
            return;

        var listeners = _helloSender.Listeners(Spec);
        Raise(InterfaceEvent.Down, now);
        _neighbors.KillAll();
        _floods.Clear();
        _transmitter.Clear();
        _refused.Clear();
        _helloSender.Stop();

        // On an NBMA network, BIRD drops a Hello whose priority contradicts the eligibility that it has configured.
        var priority = Spec.IsNonBroadcast ? Spec.Settings.Priority : default;
        _transmitter.QueueHello(listeners, _helloSender.Compose(Spec) with { Priority = priority });
    }

    /// <param name="overflowed">How many packets the edge dropped because its queue was full.</param>
    public void Receive(ReadOnlySpan<Datagram> datagrams, int overflowed, Moment now)
    {
        if (overflowed > 0)
            _log.Drop(Verdict.QueueFull, IpAddress.None, Spec, now.Instant, overflowed);
        if (State == InterfaceState.Down || _opening.IsQuiet(Spec, now.Instant))
            return;

        _pause.BeginBatch(now.Instant);
        _sendMode.Wall = now.Wall;
        foreach (var datagram in datagrams)
        {
            if (_receiver.Receive(datagram, State, _admits, now) is var (from, packet))
                _neighbors.Deliver(from, packet, now.Instant);
        }

        _neighbors.ReleaseDue(now.Instant);
    }

    public void Flood(FloodBatch batch)
    {
        Seen = DatabaseVersion.Latest(Seen, batch.Through);
        if (State != InterfaceState.Down)
            _floods.Add(batch);
    }

    public void Command(NeighborKey neighbor, NeighborCommand command)
    {
        if (command == NeighborCommand.ForgetMarks)
            Marked.Remove(neighbor);
        _neighbors.Command(_neighbors[neighbor], command);
    }

    /// <summary>The edge's answer to <see cref="BfdClient.Wanted"/>.</summary>
    public void TakeBfd(ValueList<BfdStatus> sessions)
    {
        Bfd.Take(sessions);
        _context = RefreshContext();
    }

    /// <summary>The router does not have all that was acknowledged here, so every adjacency exchanges its database again.</summary>
    public void Resynchronise()
    {
        Seen = default;
        foreach (var neighbor in _neighbors.AtLeast(NeighborState.Exchange))
            _neighbors.Command(neighbor, NeighborCommand.Resynchronise);
    }

    /// <summary>Packets cannot reach the interface for now, so nobody is declared dead before <paramref name="until"/>.</summary>
    public void PauseTimersUntil(Instant until) => _pause.Extend(until);

    public void Tick(Instant now)
    {
        if (now - Instant.Earliest(_helloSender.DueAt, now) > Stall)
            PauseTimers(now);
        if (now >= _machine.WaitEndsAt)
            Raise(InterfaceEvent.WaitTimer, now);
        _neighbors.ReleaseDue(now);
        if (now >= _pause.Until)
            _neighbors.QueueWoken(now);
        if (now >= _helloSender.DueAt && _opening.IsQuiet(Spec, now))
            _helloSender.Postpone(now);
        if (now >= _helloSender.DueAt)
        {
            _transmitter.QueueHello(_helloSender.TakeRound(Spec, now), _helloSender.Compose(Spec));
            _neighbors.ForgetSilent(_context.DeadInterval * 4, now);
        }

        _transmitter.Tick(now);
    }

    public (NeighborKey To, NeighborCall Call)? NextCall(Instant now)
    {
        _calledAt = now;
        _pause.Work(now, Spec.Settings.BetweenHellos(), _context.DeadInterval);
        if (_floods.NextToAsk(IsMultipoint, now) is var (next, batch))
            return (next, new(_context, Flood: batch));
        if (!_neighbors.HasDue)
            _pause.EndBatch();
        return _neighbors.NextCall(_context, timersPaused: now < _pause.Until);
    }

    /// <summary>
    /// For when calls are held up. It gives only calls that need no answer from the router: Hellos, timers and commands. A neighbor
    /// that has sent any other packet waits whole, since its packets must keep their order.
    /// </summary>
    /// <param name="heldUp">The neighbors that are in a call.</param>
    /// <param name="fetchesMore">The host goes on to fetch packets, so a neighbor's silence means what it says.</param>
    public (NeighborKey To, NeighborCall Call)? NextHelloCall(IReadOnlySet<NeighborKey> heldUp, bool fetchesMore, Instant now)
    {
        _calledAt = now;
        _pause.Work(now, Spec.Settings.BetweenHellos(), _context.DeadInterval);
        var next = _neighbors.NextHelloCall(heldUp, _context, timersPaused: now < _pause.Until);
        if (next is null && fetchesMore)
            _pause.EndBatch();
        return next;
    }

    public void Apply(NeighborKey from, NeighborCall call, NeighborReply reply, Instant now)
    {
        if (now - _calledAt > Stall)
            PauseTimers(now);

        var neighbor = _neighbors[from];
        var before = neighbor.Status;
        var candidate = neighbor.Candidate;
        _log.Note(from, before, reply, Spec, now);
        if (call.Context.Session != _session || State == InterfaceState.Down)
        {
            neighbor.Status = default;
            neighbor.WakeAt = Instant.Never;
            return;
        }

        neighbor.Status = reply.Status;
        neighbor.RepliedAt = now;
        neighbor.WakeAt = now + reply.WakeIn ?? Instant.Never;
        Seen = DatabaseVersion.Latest(Seen, reply.Status.Seen);
        if (reply.Changes.Count > 0 || reply.Status.State != before.State)
        {
            neighbor.ChangedAt = now;
            neighbor.StateChanges += reply.Changes.Count;
            _reportAt = now;
        }

        if (reply.Help.Count > 0 || reply.Status.InterfaceId != before.InterfaceId)
            _reportAt = now;
        if (reply.Status.Acknowledged != before.Acknowledged)
            _reportAt = Instant.Earliest(_reportAt, now + ProgressDelay);
        if ((reply.Status.State, reply.Status.Mtu) != (before.State, before.Mtu))
            _context = RefreshContext();

        foreach (var body in reply.Send)
            _transmitter.Send(Spec.Identity.Type == NetworkType.PointToPoint ? Spec.Everybody : from.Address, body);
        foreach (var header in reply.DelayedAcks)
            _transmitter.AcknowledgeLater(header, now, IsMultipoint ? from.Address : default);
        if (call.Flood is not null)
            _floods.Note(from, reply.Listed);

        if (_sendMode.Review(State) || reply.Changes.Any(change => change.To == NeighborState.Init))
            _helloSender.SendSoon(now);
        if (Spec.Restart == RestartRole.Restarting && _machine.Recall(neighbor, Spec.Identity.Self))
            Raise(InterfaceEvent.BackupSeen, now);
        if (_machine.Judge(candidate, neighbor) is { } happened)
            Raise(happened, now);
    }

    /// <summary>A call failed, so nobody knows what the neighbor has seen. Its adjacency starts over.</summary>
    public void Fail(NeighborKey neighbor, Instant now)
    {
        var entry = _neighbors[neighbor];
        if (!entry.Commands.Contains(NeighborCommand.Kill))
            entry.Commands.Enqueue(NeighborCommand.Kill);
        entry.Status = default;
        entry.WakeAt = now + Stall;
        _reportAt = now;
        Raise(InterfaceEvent.NeighborChange, now);
    }

    /// <summary>Signs what may leave now. Without a key or a number, packets are discarded: silence, never an unsigned packet.</summary>
    public ValueList<SignedPacket> TakePackets(Moment now, int most = int.MaxValue)
    {
        if (State != InterfaceState.Down && _signer.CanSign(now))
            _opening.Begin(Spec, _transmitter, now.Instant);
        return _signer.Drain(_transmitter, now, most);
    }

    /// <summary>Call after <see cref="TakePackets"/>, and send both together. Null if the edge's lease is still good.</summary>
    public HelloLease? TakeLease(TimeSpan length, Moment now) =>
        _signer.Lease(State == InterfaceState.Down ? null : _helloSender.Compose(Spec), _helloSender.Listeners(Spec), length, now);

    /// <summary>The edge has used its lease, or may have, or has lost it. The next packet is a Hello, numbered above all of it.</summary>
    public void ForfeitLease(Instant now)
    {
        _signer.ForfeitLease();
        if (State != InterfaceState.Down)
            _helloSender.SendSoon(now);
    }

    public InterfaceCheckpoint TakeCheckpoint(Instant now) =>
        new(Spec.Identity, State, _machine.Designation, Seen, _neighbors.TakeCheckpoint(now)) { Followed = _sendMode.Followed };

    /// <summary>Call only between neighbor calls, so that the router hears of an exchange and of its end in that order.</summary>
    public InterfaceReport? TakeReport(Instant now)
    {
        if (now < _reportAt)
            return null;

        _reportAt = Instant.Never;
        return Report();
    }

    public InterfaceReport Report() => new(Spec.Identity, State, _machine.Designation, _neighbors.Adjacent(), _neighbors.Acknowledged());

    /// <summary>The router did not get the last report.</summary>
    public void ReportAgain(Instant at) => _reportAt = Instant.Earliest(_reportAt, at);

    public ValueList<Notice> TakeNotices() => _log.TakeNotices();

    public InterfaceStatus Describe(Moment now) => new(
        State,
        _machine.Designation,
        _sendMode.Current.Chain.SendKey(now.Wall)?.Id,
        _log.Accepted,
        _signer.Sent,
        _transmitter.Queued,
        _transmitter.Overflowed,
        _log.Drops.Totals(),
        _receiver.Hint ?? _log.Drops.Hint(Spec, _neighbors.AtLeast(NeighborState.TwoWay).Any(), now.Instant),
        NeighborViews.Of(Spec, _neighbors, _refused, _receiver, _helloSender, Advice, now.Instant))
    {
        Bfd = Bfd.Describe(Spec),
        BfdFailures = Spec.Settings.Bfd is null ? null : Bfd.Failures,
        Sending = _sendMode.Current.Strongest,
        Sequence = Numbers == CryptographicNumbers && Numbers.Left > 0 ? Numbers.Next.Counter : null,
    };

    public void Dispose() => _signer.Dispose();

    /// <summary>
    /// Call after this process has stalled. Hellos may be queued at the edge, so no neighbor is declared dead until they can have been
    /// read.
    /// </summary>
    private void PauseTimers(Instant now) => PauseTimersUntil(now + Stall);

    private void Raise(InterfaceEvent happened, Instant now)
    {
        var before = (State, _machine.Designation);
        _machine.Raise(happened, Spec, _neighbors, now);
        if ((State, _machine.Designation) == before)
            return;

        _log.Add(new InterfaceChanged(before.State, State, _machine.Designation));
        _context = RefreshContext();
        _reportAt = now;
        _sendMode.Review(State);
        _helloSender.SendSoon(now);

        // §9.4 (7): each neighbor reconsiders its adjacency on any call.
        foreach (var neighbor in _neighbors.AtLeast(NeighborState.TwoWay))
            _neighbors.Queue(neighbor);
    }

    private NeighborContext RefreshContext()
    {
        var context = NeighborContext.Of(Spec, _session, _machine.Designation) with { Confirmed = Bfd.Confirmed(Spec) };
        _transmitter.Configure(Spec, State, context, _neighbors);
        return context;
    }
}
