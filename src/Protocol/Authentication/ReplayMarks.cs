using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>The replay marks of one incarnation of a neighbor (see <see cref="ReplayMarks"/>), as they are stored.</summary>
/// <param name="Last">The last number accepted, for each packet type in order.</param>
public sealed record StoredIncarnation(ValueList<SecretFingerprint> Secrets, ValueList<SequenceNumber?> Last);

/// <param name="Incarnations">The incarnation that was last heard from comes last.</param>
public sealed record StoredMarks(ValueList<StoredIncarnation> Incarnations, KeyRank LastKey);

/// <summary>
/// A neighbor's replay marks: the last AuType 3 sequence number accepted from it for each packet type. A neighbor that loses its boot count
/// must change its secret (RFC 7474 §8) and starts again from low numbers, which is a new incarnation. Each secret belongs to the
/// incarnation that first used it, so a recorded packet is checked against the marks of the time when it was sent.
/// </summary>
public sealed class ReplayMarks
{
    /// <summary>More secrets than a chain may hold. Beyond it the one longest out of use is forgotten.</summary>
    public const int MaxSecrets = 1024;

    private readonly List<Incarnation> _incarnations;
    private KeyRank _lastKey;

    public ReplayMarks(StoredMarks? stored = null)
    {
        _incarnations = [.. (stored?.Incarnations ?? []).Select(each => new Incarnation([.. each.Secrets], [.. each.Last]))];
        _lastKey = stored?.LastKey ?? default;
    }

    /// <summary>The highest number accepted from the neighbor's current incarnation.</summary>
    public SequenceNumber? Highest => _incarnations is [.., var incarnation] ? incarnation.Highest : null;

    /// <summary>Grows with each new boot count or secret: the changes that must be stored at once.</summary>
    public int UrgentChanges { get; private set; }

    /// <param name="neighborIsUp">
    /// While the neighbor is up, a low number under an older key is taken for a recording, not for a new incarnation.
    /// </param>
    public Verdict Advance(PacketType type, in Proof proof, bool neighborIsUp)
    {
        var incarnation = IncarnationOf(proof.Secret);
        if (incarnation is null)
        {
            if (_incarnations is [.., var present] && present.Admits(type, proof.Sequence))
                incarnation = present;
            else if (neighborIsUp && proof.Key.IsBelow(_lastKey))
                return Verdict.Replayed;
            else
                incarnation = new([], new SequenceNumber?[(int)PacketType.LinkStateAck]);
            Remember(proof.Secret, incarnation);
        }
        else if (!incarnation.Admits(type, proof.Sequence))
        {
            return Verdict.Replayed;
        }

        if (proof.Sequence.BootCount > incarnation.Highest.BootCount)
            UrgentChanges++;
        incarnation.Mark(type, proof.Sequence);
        _lastKey = proof.Key;
        if (_incarnations is not [.., var last] || last != incarnation)
        {
            _incarnations.Remove(incarnation);
            _incarnations.Add(incarnation);
        }

        return Verdict.Ok;
    }

    /// <summary>
    /// After a failover: the previous activation accepted this number and may not have stored it, so refuse it and all below, for every
    /// packet type.
    /// </summary>
    public void RaiseAll(in Proof proof)
    {
        foreach (var type in Enum.GetValues<PacketType>())
            Advance(type, proof, neighborIsUp: false);
    }

    public StoredMarks ToStored() =>
        new([.. _incarnations.Select(each => new StoredIncarnation([.. each.Secrets], [.. each.Last]))], _lastKey);

    private Incarnation? IncarnationOf(SecretFingerprint secret)
    {
        foreach (var incarnation in _incarnations)
        {
            if (incarnation.Secrets.Contains(secret))
                return incarnation;
        }

        return null;
    }

    private void Remember(SecretFingerprint secret, Incarnation incarnation)
    {
        if (_incarnations.Sum(known => known.Secrets.Count) >= MaxSecrets)
            _incarnations[0].Secrets.RemoveAt(0);
        incarnation.Secrets.Add(secret);
        _incarnations.RemoveAll(known => known.Secrets.Count == 0);
        UrgentChanges++;
    }

    private sealed class Incarnation(List<SecretFingerprint> secrets, SequenceNumber?[] last)
    {
        public List<SecretFingerprint> Secrets => secrets;

        public SequenceNumber?[] Last => last;

        public SequenceNumber Highest { get; private set; } = new(last.Max(number => number?.Value ?? 0));

        /// <summary>RFC 7474 §2: a number must exceed the last one accepted for its packet type.</summary>
        public bool Admits(PacketType type, SequenceNumber received) =>
            received.BootCount >= Highest.BootCount && !(received <= last[(int)type - 1]);

        public void Mark(PacketType type, SequenceNumber received)
        {
            last[(int)type - 1] = received;
            Highest = received > Highest ? received : Highest;
        }
    }
}
