using Pawl.Protocol.Authentication;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>
/// One neighbor (RFC 2328 §10). A call is worked off in three steps: <see cref="Begin"/>; <see cref="Continue"/> with the router's
/// answer for as long as a query comes back; <see cref="Finish"/>.
/// </summary>
public sealed class Neighbor(NeighborKey key, NeighborContext context, StoredMarks? marks = null)
{
    private readonly ReplayGuard _guard = new(marks);
    private readonly RestartHelp _help = new(key);
    private readonly Queue<VerifiedPacket> _inbox = [];
    private readonly List<Arrival> _arrivals = [];
    private NeighborContext _context = context;
    private NeighborEffects _effects = new();
    private DescriptionExchange? _exchange;
    private Adjacency? _adjacency;
    private DatabaseDescription? _firstDescription;
    private uint? _lastDescriptionSequence;
    private Instant _heardAt;

    /// <summary>When the dead interval would have ended, had it not been shortened. It holds until the next Hello.</summary>
    private Instant _formerDeadAt = Instant.LongAgo;
    private bool _mayDie;
    private byte _priority;
    private ushort _mtu;
    private Designation _claims;
    private uint _interfaceId;
    private Instant _now;

    public NeighborState State { get; private set; }

    public Urgency Unsaved => _guard.Unsaved;

    private Instant DeadAt => State == NeighborState.Down
        ? Instant.Never
        : Instant.Latest(_heardAt + _context.DeadInterval, Instant.Latest(_formerDeadAt, _help.Until));

    private Adjacency? IfFull => State == NeighborState.Full ? _adjacency : null;

    /// <summary>Packets are filled to the smaller of the two MTUs.</summary>
    private NeighborContext Sending => _context.MaxBodyFor(_mtu) is var most && most < _context.MaxBody
        ? _context with { MaxBody = most }
        : _context;

    /// <summary>Loads the stored replay marks. Call it before the first packet under <c>extended</c>.</summary>
    public void Recall(StoredMarks? stored) => _guard.Recall(stored);

    public StoredMarks Save() => _guard.Save();

    public DatabaseQuery? Begin(NeighborCall call, Instant now)
    {
        // These are non-empty only if the last call failed half way. The adjacency's lists cannot be trusted then.
        var interrupted = _inbox.Count > 0 || _arrivals.Count > 0;
        _inbox.Clear();
        _arrivals.Clear();
        _now = now;
        _effects = new();
        if (call.Resume is { } status)
            Resume(status, call.Context);
        if (call.Context.Session != _context.Session || call.Command == NeighborCommand.Kill)
            Raise(NeighborEvent.Kill);
        if (call.Context.DeadInterval < _context.DeadInterval)
            _formerDeadAt = Instant.Latest(_formerDeadAt, _heardAt + _context.DeadInterval);
        _context = call.Context;
        if (interrupted || call.Command == NeighborCommand.Resynchronise)
            Raise(NeighborEvent.SequenceMismatch);
        if (call.Command == NeighborCommand.BfdFailed)
            Raise(NeighborEvent.Bfd);
        if (call.Command == NeighborCommand.ForgetMarks)
            _guard.Forget();
        if (now >= _help.Until)
            _help.End(HelpEvent.PeriodExpired, _effects);
        if (!_context.Helps)
            _help.End(HelpEvent.Refused, _effects);
        Raise(NeighborEvent.AdjacencyOk);

        if (call.Flood is { } flood)
        {
            if (_adjacency?.Follow(flood.Through, flood.Gaps) == false)
                Raise(NeighborEvent.SequenceMismatch);
            _effects.Listed = _adjacency?.Flood(flood, _context, now) ?? [];
            _help.Flood(flood, IfFull, _context, _effects, now);
        }

        _mayDie = call is { Flood: null, TimersPaused: false } && now >= DeadAt;
        foreach (var packet in call.Packets)
            _inbox.Enqueue(packet);
        return Work();
    }

    public DatabaseQuery? Continue(DatabaseAnswer answer, Instant now)
    {
        _now = now;
        if (_adjacency?.Follow(answer.AsOf, answer.Gaps) == false)
            Raise(NeighborEvent.SequenceMismatch);
        switch (answer)
        {
            case DatabaseSummary summary when _firstDescription is { } first:
                _adjacency = new(key, summary, first.Options.HasFlag(OspfOptions.Opaque), now);
                _firstDescription = null;
                _help.Exchange(summary, _effects);
                Raise(NeighborEvent.NegotiationDone);
                Accept(first);
                break;
            case Found found when _adjacency is not null:
                _adjacency.Serve(found.Lsas, _effects, now);
                break;
            case Receipts receipts when _adjacency?.ApplyReceipts(_arrivals.ToValueList(), receipts.Each, _context, _effects, now) == true:
                for (var i = 0; i < _arrivals.Count; i++)
                {
                    if (receipts.Each[i].Outcome == Outcome.Installed)
                        _help.Hear(_arrivals[i].Lsa, IfFull, _context, _effects, now);
                }

                break;
            default:
                Raise(NeighborEvent.BadLinkStateRequest);
                break;
        }

        _arrivals.Clear();
        return Work();
    }

    public NeighborReply Finish(Instant now)
    {
        _now = now;
        if (_mayDie && now >= DeadAt)
            Raise(NeighborEvent.InactivityTimer);
        if (_adjacency?.Requests.Count == 0)
            Raise(NeighborEvent.LoadingDone);
        _exchange?.Tick(_context, _effects, now);
        _adjacency?.Tick(Sending, _effects, now);

        var retransmitAt = Instant.Earliest(_exchange?.RetransmitAt ?? Instant.Never, _adjacency?.NextWake ?? Instant.Never);
        var wake = Instant.Earliest(_help.IsActive ? _help.Until : DeadAt, retransmitAt);
        var status = new NeighborStatus(
            State,
            _priority,
            _claims,
            _adjacency?.Acknowledged ?? default,
            _guard.LockedOut && State == NeighborState.Down,
            _guard.LastAccepted,
            _adjacency?.Requests.Count ?? 0,
            _adjacency?.Retransmissions ?? 0,
            State == NeighborState.Down ? TimeSpan.Zero : DeadAt - now,
            _adjacency?.Seen ?? default,
            _mtu,
            _adjacency?.TakesOpaque == true,
            _help.IsActive ? _help.Until - now : null)
        {
            InterfaceId = _interfaceId,
            Heard = _guard.Heard,
        };
        return _effects.ToReply(status, wake == Instant.Never ? null : wake - now);
    }

    /// <summary>
    /// Restores the neighbor after a failover. A database exchange that was under way has lost its lists, so it starts over from 2-Way.
    /// </summary>
    private void Resume(NeighborStatus status, NeighborContext context)
    {
        _context = context;
        _exchange = null;
        _adjacency = null;
        _firstDescription = null;
        _priority = status.Priority;
        _claims = status.Claims;
        _interfaceId = status.InterfaceId;
        _mtu = status.Mtu;
        _heardAt = _now;
        _formerDeadAt = status.GraceLeft is null ? _now + status.DeadIn : Instant.LongAgo;
        State = status.State is > NeighborState.TwoWay and < NeighborState.Full ? NeighborState.TwoWay : status.State;
        if (State == NeighborState.Full)
            _adjacency = new(key, new(status.Acknowledged, [], []) { AsOf = status.Seen }, status.TakesOpaque, _now) { Summary = null };
        _help.Resume(status, _now);
        _guard.Resume(status, _context);
    }

    private DatabaseQuery? Work()
    {
        // Updates in a row go to the router together.
        while (_inbox.TryPeek(out var packet) && (_arrivals.Count == 0 || packet.Body is LinkStateUpdate))
        {
            _inbox.Dequeue();
            if (Receive(packet) is { } query)
                return query;
        }

        if (_adjacency?.Requests is { } requests && (_arrivals.Count > 0 || requests.MustRelease(State == NeighborState.Exchange, _now)))
            _arrivals.InsertRange(0, requests.Release().ConvertAll(lsa => new Arrival(lsa, Requested: true)));
        return _arrivals.Count > 0 ? new Install(_context.Interface, key, _arrivals.ToValueList()) : null;
    }

    private DatabaseQuery? Receive(in VerifiedPacket packet)
    {
        if (_guard.Admit(packet, _context, State) is not Verdict.Ok and var verdict)
            return Drop(verdict);

        // RFC 4222 §2: any packet of an adjacency shows that it is alive, so Hellos that queue behind a flood do not end it.
        _effects.Accepted++;
        if (packet.Body is Hello || State >= NeighborState.ExStart)
            _heardAt = _now;

        switch (packet.Body)
        {
            case Hello hello:
                Receive(hello);
                return null;
            case DatabaseDescription description when State >= NeighborState.Init:
                return Receive(description);
            case LinkStateRequest request when _adjacency is not null:
                return new Lookup(_context.Interface, request.Keys);
            case LinkStateUpdate update when _adjacency is not null:
                Receive(update, _adjacency.Requests);
                return null;
            case LinkStateAck ack when _adjacency is not null:
                _adjacency.Receive(ack, _now);
                return null;
            default:
                return Drop(State == NeighborState.Down ? Verdict.UnknownNeighbor : Verdict.NotAdjacent);
        }
    }

    /// <summary>RFC 2328 §10.5. The interface has checked the Hello's parameters, and holds the election.</summary>
    private void Receive(Hello hello)
    {
        _formerDeadAt = Instant.LongAgo;

        // RFC 3623 §3: a restarting neighbor's Hellos list neither us nor the DR. Ignore them, so that it stays Full and keeps its role.
        if (_help.IsActive)
            return;

        _priority = hello.Priority;
        _claims = new(hello.Designated, hello.Backup);
        _interfaceId = hello.InterfaceId;
        Raise(NeighborEvent.HelloReceived);
        Raise(hello.Neighbors.Span.Contains(_context.Interface.RouterId) ? NeighborEvent.TwoWayReceived : NeighborEvent.OneWayReceived);
    }

    /// <summary>RFC 2328 §10.6.</summary>
    private DatabaseQuery? Receive(DatabaseDescription description)
    {
        _mtu = _context.Interface.Name.IsVirtual ? default : description.Mtu;
        if (description.Mtu > _context.Mtu && !_context.MtuIgnore)
            return Drop(Verdict.MtuMismatch);
        if (_adjacency?.Requests.Count >= RequestList.MaxCount && description.Headers.Count > 0)
            return Drop(Verdict.TooManyRequests);

        Raise(NeighborEvent.TwoWayReceived);
        var kind = State == NeighborState.ExStart
            ? _exchange?.Negotiate(description, neighborIsHigher: key.RouterId.Value > _context.Interface.RouterId.Value, _effects)
            : _exchange?.Follow(description, exchanging: State == NeighborState.Exchange, _effects) ?? DescriptionKind.Mismatch;
        if (kind == DescriptionKind.Negotiated)
        {
            _firstDescription = description;
            return new Summarize(_context.Interface);
        }

        if (kind == DescriptionKind.Next)
            Accept(description);
        else if (kind == DescriptionKind.Mismatch)
            Raise(NeighborEvent.SequenceMismatch);
        return null;
    }

    private void Accept(DatabaseDescription description)
    {
        if (_exchange is null || _adjacency is not { Summary: { } summary })
            return;

        foreach (var header in description.Headers)
        {
            if (!_context.Interface.Carries(header.Key.Type))
            {
                _effects.Drops.Add(Verdict.UnknownLsaType);
                Raise(NeighborEvent.SequenceMismatch);
                return;
            }

            if (summary.Lacks(header))
                _adjacency.Requests.Add(header);
        }

        if (_exchange.Answer(description, summary, Sending, _effects, _now))
        {
            _adjacency.Summary = null;
            Raise(NeighborEvent.ExchangeDone);
        }
    }

    /// <summary>RFC 2328 §13 (1) to (3).</summary>
    private void Receive(LinkStateUpdate update, RequestList requests)
    {
        foreach (var lsa in update.Lsas)
        {
            var verdict = _context.Interface.Carries(lsa.Key.Type) ? lsa.Check() : Verdict.UnknownLsaType;
            if (verdict != Verdict.Ok)
                _effects.Drops.Add(verdict);
            else if (requests.Contains(lsa.Key))
                requests.Hold(lsa, _now);
            else
                _arrivals.Add(new(lsa, Requested: false));

            // Its checksum holds, so asking again would bring the same bytes and keep the neighbor in Loading for good.
            if (verdict == Verdict.MalformedLsa)
                requests.Remove(lsa.Key);
        }
    }

    private DatabaseQuery? Drop(Verdict verdict)
    {
        _effects.Drops.Add(verdict);
        return null;
    }

    private void Raise(NeighborEvent happened)
    {
        var isHeldBack = State < NeighborState.ExStart && _context.Confirmed?.Span.Contains(key.Address) == false;
        var next = State.After(happened, _context.WantsAdjacency(key) && !isHeldBack, requestsLeft: _adjacency?.Requests.Count > 0);
        if (next == State)
            return;

        _effects.Changes.Add(new(State, next, happened));
        State = next;
        _guard.StateChanged(next);
        if (next > NeighborState.ExStart)
            return;

        if (next < NeighborState.ExStart)
        {
            _mtu = 0;
            _help.End(HelpEvent.AdjacencyEnded, _effects);
        }

        _lastDescriptionSequence = _exchange?.Sequence ?? _lastDescriptionSequence;
        _exchange = null;
        _adjacency = null;
        _firstDescription = null;
        if (next == NeighborState.ExStart)
        {
            // §10.3 asks for a first number that is unique, such as the time of day.
            _exchange = new((_lastDescriptionSequence ?? ((_context.Session.BootCount << 20) + (uint)(_now.Ticks >> 14))) + 1);
            _exchange.Open(_context, _effects, _now);
        }
    }
}
