using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>
/// The lists of a neighbor in state Exchange or later, and its part in flooding (RFC 2328 §13). The database is in the router's grain,
/// whose floods arrive a moment late, so each step here must be right whether a packet or the flood of its LSA comes first.
/// </summary>
internal sealed class Adjacency
{
    private readonly NeighborKey _neighbor;
    private readonly RetransmissionList _retransmissions = new();

    /// <summary>Instances that the neighbor sent us before their flood got here: implied acknowledgements, in advance.</summary>
    private readonly HashSet<DatabaseVersion> _alreadyHas = [];
    private DatabaseVersion _floodedThrough;
    private Instant _lastServed = Instant.LongAgo;

    public Adjacency(NeighborKey neighbor, DatabaseSummary summary, bool takesOpaque, Instant now)
    {
        _neighbor = neighbor;
        _floodedThrough = summary.Version;
        TakesOpaque = takesOpaque;
        Summary = new(summary.Headers, takesOpaque);
        Seen = DatabaseVersion.Latest(summary.Version, summary.AsOf);
        foreach (var flushed in summary.Flushed.Where(flushed => Takes(flushed.Lsa.Key)))
            _retransmissions.Add(flushed.Lsa, flushed.Version, now, due: now);
    }

    /// <summary>Null once the exchange is done.</summary>
    public SummaryList? Summary { get; set; }

    /// <summary>RFC 5250 §3.1: it set the O-bit, so it is told of opaque LSAs.</summary>
    public bool TakesOpaque { get; }

    /// <summary>The retransmission list holds an LSA that changes the topology, and is not a mere refresh (RFC 3623 §3.1).</summary>
    public bool HasUnacknowledgedChange => _retransmissions.HasChange;

    public RequestList Requests { get; } = new();

    public int Retransmissions => _retransmissions.Count;

    public DatabaseVersion Acknowledged => _retransmissions.Oldest?.Previous() ?? _floodedThrough;

    /// <summary>The neighbor may believe that we have every change up to this one.</summary>
    public DatabaseVersion Seen { get; private set; }

    public Instant NextWake => Instant.Earliest(Requests.NextWake, _retransmissions.RetransmitAt);

    /// <summary>
    /// Advances <see cref="Seen"/>. False if the router has failed over and lost a version that this neighbor relies on: the exchange must
    /// then restart.
    /// </summary>
    public bool Follow(DatabaseVersion version, ValueList<VersionGap> gaps)
    {
        foreach (var gap in gaps)
        {
            if (gap.Contains(Seen))
                return false;
        }

        Seen = DatabaseVersion.Latest(Seen, version);
        return true;
    }

    /// <summary>RFC 2328 §13.3 (1).</summary>
    public ValueList<bool> Flood(FloodBatch batch, NeighborContext context, Instant now)
    {
        // A neighbor discards an instance that comes within MinLSArrival of one that it requested, as our router-LSA does on reaching Full.
        // So shortly after answering a request, retransmit early.
        var due = now + (now - _lastServed < LsaTimers.Default.MinArrival ? LsaTimers.SafeGap : context.RetransmitInterval);
        var listed = new bool[batch.Lsas.Count];
        for (var i = 0; i < listed.Length; i++)
        {
            var (lsa, version, from, isChange) = batch.Lsas[i];
            if (version <= _floodedThrough)
                continue;

            var header = lsa.Header;
            Summary?.Update(header);
            _retransmissions.Remove(header.Key);
            listed[i] = Requests.Satisfy(header) is null or > 0 && from != _neighbor && !_alreadyHas.Contains(version) && Takes(header.Key);
            if (listed[i])
                _retransmissions.Add(lsa, version, now, due, isChange);
        }

        _floodedThrough = DatabaseVersion.Latest(_floodedThrough, batch.Through);
        _alreadyHas.RemoveWhere(version => version <= _floodedThrough);
        return new(listed);
    }

    /// <summary>RFC 2328 §13 (5) to (8), and table 19. False if the exchange has gone wrong (step 6).</summary>
    public bool ApplyReceipts(
        ValueList<Arrival> arrivals, ValueList<Receipt> receipts, NeighborContext context, NeighborEffects effects, Instant now)
    {
        var backupHearsDr = context.Designation == new Interfaces.Designation(_neighbor.Id, context.Interface.Self.Id);
        List<LsaHeader> acks = [];
        List<Lsa> newer = [];
        for (var i = 0; i < arrivals.Count; i++)
        {
            var header = arrivals[i].Lsa.Header;
            var receipt = receipts[i];
            if (receipt.Outcome == Outcome.NoRoom)
                effects.Drops.Add(Verdict.DatabaseFull);
            else if (receipt.Outcome != Outcome.Discarded && Requests.Satisfy(header) < 0
                && receipt.Outcome is Outcome.Duplicate or Outcome.Older)
                return false;
            Requests.Retry(header.Key, now + context.RetransmitInterval);

            switch (receipt.Outcome)
            {
                case Outcome.Installed:
                    // Its flood comes back through this interface, which then knows whether to acknowledge it.
                    _retransmissions.Remove(header.Key);
                    break;
                case Outcome.Duplicate when receipt.Version > _floodedThrough:
                    _alreadyHas.Add(receipt.Version);
                    effects.DelayedAcks.Add(header);
                    break;
                case Outcome.Duplicate when _retransmissions.Acknowledge(header, now):
                    if (backupHearsDr)
                        effects.DelayedAcks.Add(header);
                    break;
                case Outcome.Duplicate or Outcome.Unneeded:
                    acks.Add(header);
                    break;
                case Outcome.Older when receipt.Newer is { } ours:
                    newer.Add(ours);
                    break;
            }
        }

        if (acks.Count > 0)
            effects.Send.Add(new LinkStateAck(acks.ToValueList()));
        if (newer.Count > 0)
            effects.Send.Add(new LinkStateUpdate(newer.ToValueList()));
        return true;
    }

    /// <summary>RFC 2328 §10.7.</summary>
    public void Serve(ValueList<Lsa> requested, NeighborEffects effects, Instant now)
    {
        effects.Send.Add(new LinkStateUpdate(requested));
        _lastServed = now;
    }

    public void Receive(LinkStateAck ack, Instant now)
    {
        foreach (var header in ack.Headers)
            _retransmissions.Acknowledge(header, now);
    }

    public void Tick(NeighborContext context, NeighborEffects effects, Instant now)
    {
        Requests.Ask(isExchanging: Summary is not null, context, effects, now);
        _retransmissions.Retransmit(context, effects, now);
    }

    private bool Takes(LsaKey key) => TakesOpaque || !key.Type.IsOpaque();
}
