using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>The marks of one life of a neighbor's boot count, as they are stored.</summary>
/// <param name="Last">The last number accepted, for each packet type in order.</param>
public sealed record StoredLife(ValueList<SecretFingerprint> Secrets, ValueList<SequenceNumber?> Last);

/// <param name="Lives">The one last heard from comes last.</param>
public sealed record StoredMarks(ValueList<StoredLife> Lives, KeyRank LastKey);

/// <summary>
/// What one neighbor has sent under AuType 3. A neighbor that lost its boot count must change its secret (RFC 7474 §8), and
/// begins a new life with it. Each secret stays with the life that first used it, so a recording meets the marks of its own time.
/// </summary>
public sealed class ReplayMarks
{
    /// <summary>More secrets than a chain may hold. Beyond it the one longest out of use is forgotten.</summary>
    public const int MaxSecrets = 1024;

    private readonly List<Life> _lives;
    private KeyRank _lastKey;

    public ReplayMarks(StoredMarks? stored = null)
    {
        _lives = stored is null ? [] : [.. stored.Lives.Select(life => new Life([.. life.Secrets], [.. life.Last]))];
        _lastKey = stored?.LastKey ?? default;
    }

    /// <summary>The highest number of the neighbor's present life.</summary>
    public SequenceNumber? Highest => _lives is [.., var life] ? life.Highest : null;

    /// <summary>Grows with each new boot count or secret: the changes that must be stored at once.</summary>
    public int Milestones { get; private set; }

    /// <param name="neighborIsUp">
    /// While it is, a low number under an earlier key is a recording from before the marks began, not a new life.
    /// </param>
    public Verdict Advance(PacketType type, in Proof proof, bool neighborIsUp)
    {
        var life = LifeOf(proof.Secret);
        if (life is null)
        {
            if (_lives is [.., var present] && present.Admits(type, proof.Sequence))
                life = present;
            else if (neighborIsUp && proof.Key.IsBelow(_lastKey))
                return Verdict.Replayed;
            else
                life = new([], new SequenceNumber?[(int)PacketType.LinkStateAck]);
            Remember(proof.Secret, life);
        }
        else if (!life.Admits(type, proof.Sequence))
        {
            return Verdict.Replayed;
        }

        if (proof.Sequence.BootCount > life.Highest.BootCount)
            Milestones++;
        life.Mark(type, proof.Sequence);
        _lastKey = proof.Key;
        if (_lives is not [.., var last] || last != life)
        {
            _lives.Remove(life);
            _lives.Add(life);
        }

        return Verdict.Ok;
    }

    /// <summary>A predecessor accepted this number, and may not have stored it: nothing at or below it passes, of any type.</summary>
    public void RaiseAll(in Proof proof)
    {
        foreach (var type in Enum.GetValues<PacketType>())
            Advance(type, proof, neighborIsUp: false);
    }

    public StoredMarks ToStored() => new([.. _lives.Select(life => new StoredLife([.. life.Secrets], [.. life.Last]))], _lastKey);

    private Life? LifeOf(SecretFingerprint secret)
    {
        foreach (var life in _lives)
        {
            if (life.Secrets.Contains(secret))
                return life;
        }

        return null;
    }

    private void Remember(SecretFingerprint secret, Life life)
    {
        if (_lives.Sum(known => known.Secrets.Count) >= MaxSecrets)
            _lives[0].Secrets.RemoveAt(0);
        life.Secrets.Add(secret);
        _lives.RemoveAll(known => known.Secrets.Count == 0);
        Milestones++;
    }

    private sealed class Life(List<SecretFingerprint> secrets, SequenceNumber?[] last)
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
