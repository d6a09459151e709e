using System.Collections;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Neighbors;

/// <summary>
/// The database as one exchange sees it: the router's sorted snapshot, which neighbors share, and the floods since. It is the
/// Database summary list of RFC 2328 §10, and also answers "do we lack this?" without a call to the router for every packet.
/// </summary>
internal sealed class SummaryList(ValueList<LsaHeader> snapshot, bool withOpaque)
{
    private readonly Dictionary<LsaKey, LsaHeader> _since = [];
    private readonly BitArray _needless = new(snapshot.Count);
    private int _next;

    public bool IsEmpty
    {
        get
        {
            // An LSA at MaxAge goes on the retransmission list instead (§10.3).
            while (_next < snapshot.Count && (_needless[_next] || snapshot[_next].IsMaxAge
                || (!withOpaque && snapshot[_next].Key.Type.IsOpaque())))
                _next++;
            return _next == snapshot.Count;
        }
    }

    public void Update(in LsaHeader flooded) => _since[flooded.Key] = flooded;

    /// <summary>Whether the neighbor's instance is newer than ours. If ours is no newer, it is not described (RFC 5243).</summary>
    public bool Lacks(in LsaHeader theirs)
    {
        var index = snapshot.Span.BinarySearch(new KeyOrder(theirs.Key.Order));
        var recency = index < 0 ? 1 : theirs.CompareRecency(snapshot[index]);
        if (index >= 0 && recency >= 0)
            _needless[index] = true;
        return (_since.TryGetValue(theirs.Key, out var flooded) ? theirs.CompareRecency(flooded) : recency) > 0;
    }

    public ValueList<LsaHeader> Take(int most)
    {
        List<LsaHeader> headers = [];
        while (headers.Count < most && !IsEmpty)
            headers.Add(snapshot[_next++]);
        return headers.ToValueList();
    }

    private readonly struct KeyOrder(UInt128 order) : IComparable<LsaHeader>
    {
        public int CompareTo(LsaHeader other) => order.CompareTo(other.Key.Order);
    }
}
