using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>RFC 2328 §10.9: what the neighbor has and we lack. One request is outstanding at a time, from Exchange on.</summary>
internal sealed class RequestList
{
    /// <summary>From here on the exchange waits. Requests are answered during it, so a real list stays far shorter.</summary>
    public const int Most = 1_000_000;

    /// <summary>
    /// Answers go to the database this many at a time, or this late. Each visit costs a call to the router, a write to its journal
    /// and a batch for the kernel, and the exchange would wait for it.
    /// </summary>
    private const int MostHeld = 4096;
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(200);

    private readonly Dictionary<LsaKey, LsaHeader> _wanted = [];
    private readonly Queue<LsaKey> _unasked = [];
    private readonly HashSet<LsaKey> _asked = [];
    private List<Lsa> _held = [];
    private Instant _releaseAt = Instant.Never;
    private Instant _askAgainAt;
    private bool _isPaused;

    public int Count => _wanted.Count;

    public Instant NextWake => Instant.Earliest(_releaseAt, IsWaiting ? _askAgainAt : Instant.Never);

    private bool IsWaiting => _asked.Count > 0 || _isPaused;

    public bool Contains(LsaKey key) => _wanted.ContainsKey(key);

    public void Add(in LsaHeader header)
    {
        if (!Contains(header.Key))
            _unasked.Enqueue(header.Key);
        _wanted[header.Key] = header;
    }

    /// <summary>Keeps an answer for the database. Its request stays on the list until then, but no longer holds up the next.</summary>
    public void Hold(Lsa answer, Instant now)
    {
        _held.Add(answer);
        _asked.Remove(answer.Key);
        _releaseAt = Instant.Earliest(_releaseAt, now + LongestHold);
    }

    /// <param name="isExchanging">More may be described.</param>
    public bool MustRelease(bool isExchanging, Instant now) =>
        _held.Count > 0 && (now >= _releaseAt || _held.Count >= (isExchanging ? MostHeld : Math.Min(MostHeld, Count)));

    public List<Lsa> Release()
    {
        (var held, _held, _releaseAt) = (_held, [], Instant.Never);
        return held;
    }

    /// <summary>If an answer has not satisfied its request, asks again after a pause.</summary>
    public void Retry(LsaKey key, Instant at)
    {
        if (!Contains(key))
            return;
        _unasked.Enqueue(key);
        if (!_isPaused)
            (_isPaused, _askAgainAt) = (true, at);
    }

    /// <summary>Strikes off the request that an instance satisfies. Returns how the two compare, or null if there was no request.</summary>
    public int? Offer(in LsaHeader instance)
    {
        if (!_wanted.TryGetValue(instance.Key, out var wanted))
            return null;

        var recency = instance.CompareRecency(wanted);

        // The same sequence number and checksum, only older by the time that the exchange took: nothing better will come.
        if (recency < 0 && !wanted.IsMaxAge && (instance.Sequence, instance.Checksum) == (wanted.Sequence, wanted.Checksum))
            recency = 0;
        if (recency >= 0)
            Remove(instance.Key);
        return recency;
    }

    public void Remove(LsaKey key)
    {
        _wanted.Remove(key);
        _asked.Remove(key);
    }

    /// <param name="isExchanging">More may be described, so it asks only for whole packets.</param>
    public void Ask(bool isExchanging, NeighborContext context, NeighborEffects effects, Instant now)
    {
        if (IsWaiting && now < _askAgainAt)
            return;

        _isPaused = false;
        var most = Math.Max(1, context.MaxBody / LsaKey.Size);
        if (isExchanging && _asked.Count == 0 && _unasked.Count < most)
            return;
        while (_asked.Count < most && _unasked.TryDequeue(out var key))
        {
            if (Contains(key))
                _asked.Add(key);
        }

        if (_asked.Count > 0)
        {
            effects.Send.Add(new LinkStateRequest(_asked.Take(most).ToValueList()));
            _askAgainAt = now + context.RetransmitInterval;
        }
        else if (Count == 0)
        {
            _wanted.TrimExcess();
            _unasked.TrimExcess();
        }
    }
}
