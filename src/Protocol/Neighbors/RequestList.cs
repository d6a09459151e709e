using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>RFC 2328 §10.9: what the neighbor has and we lack. One request is outstanding at a time, from Exchange on.</summary>
internal sealed class RequestList
{
    /// <summary>From here on the exchange waits. Requests are answered during it, so a real list stays far shorter.</summary>
    public const int Most = 1_000_000;

    private readonly Dictionary<LsaKey, LsaHeader> _wanted = [];
    private readonly Queue<LsaKey> _unasked = [];
    private readonly HashSet<LsaKey> _asked = [];
    private Instant _askAgainAt;

    public int Count => _wanted.Count;

    public Instant RetransmitAt => _asked.Count > 0 ? _askAgainAt : Instant.Never;

    public bool Contains(LsaKey key) => _wanted.ContainsKey(key);

    public void Add(in LsaHeader header)
    {
        if (!Contains(header.Key))
            _unasked.Enqueue(header.Key);
        _wanted[header.Key] = header;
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

    public void Ask(NeighborContext context, NeighborEffects effects, Instant now)
    {
        if (_asked.Count > 0 && now < _askAgainAt)
            return;

        var most = Math.Max(1, context.MaxBody / LsaKey.Size);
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
        else
        {
            _wanted.TrimExcess();
            _unasked.TrimExcess();
        }
    }
}
