using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>RFC 2328 §10.9: what the neighbor has and we lack. One round of requests is outstanding, from Exchange on.</summary>
internal sealed class RequestList
{
    /// <summary>
    /// At this many requests, further Database Descriptions are dropped. Requests are answered during the exchange, so a real list stays
    /// far shorter.
    /// </summary>
    public const int MaxCount = 1_000_000;

    /// <summary>
    /// Requested LSAs are passed to the database in batches of this size, or after <see cref="LongestHold"/>. Each batch costs a call to
    /// the router, a journal write and a kernel update, and the exchange waits for those.
    /// </summary>
    private const int MaxHeld = 4096;
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// The RFC would have one packet in a round, and each round costs a trip between edge and silo. A round grows beyond one packet
    /// only while its answers fit well into the neighbor's socket buffer, and never again once an answer has failed to come.
    /// </summary>
    private const int MaxPackets = 8;
    private const int MaxAnswerBytes = 48 * 1024;

    private readonly Dictionary<LsaKey, LsaHeader> _wanted = [];
    private readonly Queue<LsaKey> _unasked = [];
    private readonly HashSet<LsaKey> _asked = [];
    private List<Lsa> _held = [];
    private Instant _releaseAt = Instant.Never;
    private Instant _askAgainAt;
    private bool _isPaused;
    private int _packets = MaxPackets;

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

    /// <summary>
    /// Holds a requested LSA for the next batch to the database. Its request stays listed until then, but no longer delays the next round.
    /// </summary>
    public void Hold(Lsa answer, Instant now)
    {
        _held.Add(answer);
        _asked.Remove(answer.Key);
        _releaseAt = Instant.Earliest(_releaseAt, now + LongestHold);
    }

    /// <param name="isExchanging">The exchange is still running, so more requests may be added.</param>
    public bool MustRelease(bool isExchanging, Instant now) =>
        _held.Count > 0 && (now >= _releaseAt || _held.Count >= (isExchanging ? MaxHeld : Math.Min(MaxHeld, Count)));

    public List<Lsa> Release()
    {
        var held = _held;
        _held = [];
        _releaseAt = Instant.Never;
        return held;
    }

    /// <summary>If an answer has not satisfied its request, asks again after a pause.</summary>
    public void Retry(LsaKey key, Instant at)
    {
        if (!Contains(key))
            return;
        _unasked.Enqueue(key);
        if (!_isPaused)
        {
            _isPaused = true;
            _askAgainAt = at;
        }
    }

    /// <summary>
    /// Removes the request for an LSA if this instance is at least as recent. Returns how the two compare, or null if there was no request.
    /// </summary>
    public int? Satisfy(in LsaHeader instance)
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

    /// <param name="isExchanging">The exchange is still running, so a round of requests is sent only when it is full.</param>
    public void Ask(bool isExchanging, NeighborContext context, NeighborEffects effects, Instant now)
    {
        if (IsWaiting && now < _askAgainAt)
            return;

        _isPaused = false;
        var each = Math.Max(1, context.MaxBody / LsaKey.Size);
        if (_asked.Count > 0)
            NarrowTo(each);
        else if (isExchanging && _unasked.Count < each * _packets)
            return;
        var bytes = 0;
        while (_asked.Count < (bytes < MaxAnswerBytes ? each * _packets : each) && _unasked.TryDequeue(out var key))
        {
            if (_wanted.TryGetValue(key, out var header) && _asked.Add(key))
                bytes += header.Length;
        }

        if (_asked.Count > 0)
        {
            foreach (var keys in _asked.Chunk(each))
                effects.Send.Add(new LinkStateRequest(keys.ToValueList()));
            _askAgainAt = now + context.RetransmitInterval;
        }
        else if (Count == 0)
        {
            _wanted.TrimExcess();
            _unasked.TrimExcess();
        }
    }

    private void NarrowTo(int keys)
    {
        _packets = 1;
        foreach (var key in _asked.Skip(keys).ToList())
        {
            _asked.Remove(key);
            _unasked.Enqueue(key);
        }
    }
}
