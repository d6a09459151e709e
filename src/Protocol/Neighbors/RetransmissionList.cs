using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>RFC 2328 §13.6: LSAs flooded to a neighbor and not yet acknowledged. It holds at most one instance of each LSA.</summary>
internal sealed class RetransmissionList
{
    /// <summary>A neighbor that lost a large flood is not sent all of it at once again.</summary>
    private const int PacketsPerBurst = 32;
    private static readonly TimeSpan BurstGap = TimeSpan.FromMilliseconds(20);

    /// <summary>RFC 4222 §2 (3) doubles the wait from 5 s to 40 s. A shorter interval stops at eight times its length too.</summary>
    private const int MaxIntervals = 8;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(40);

    private readonly Dictionary<LsaKey, Pending> _pending = [];
    private PriorityQueue<Pending, long> _byDue = new();
    private Queue<Pending> _byVersion = [];
    private Instant _nextBurst = Instant.LongAgo;

    /// <summary>When the latest transmission left that the neighbor has acknowledged.</summary>
    private Instant _answeredThrough = Instant.LongAgo;
    private DatabaseVersion _highestAnswered;

    public int Count => _pending.Count;

    public bool HasChange => _pending.Values.Any(pending => pending.IsChange);

    public DatabaseVersion? Oldest => _byVersion.TryPeek(out var oldest) ? oldest.Version : null;

    public Instant RetransmitAt => _byDue.TryPeek(out _, out var due) ? Instant.Latest(new(due), _nextBurst) : Instant.Never;

    /// <summary>Versions must come in ascending order.</summary>
    public void Add(Lsa lsa, DatabaseVersion version, Instant now, Instant due, bool isChange = false)
    {
        Remove(lsa.Key);
        var pending = new Pending(lsa, version, now) { SentAt = now, Wait = due - now, IsChange = isChange };
        _pending.Add(lsa.Key, pending);
        _byVersion.Enqueue(pending);
        _byDue.Enqueue(pending, due.Ticks);
    }

    /// <summary>RFC 2328 §13.7: false unless this very instance was waiting.</summary>
    public bool Acknowledge(in LsaHeader header, Instant now)
    {
        if (!_pending.TryGetValue(header.Key, out var pending))
            return false;
        if (header.CompareRecency(pending.At(now).Header) != 0 && header.CompareRecency(pending.Lsa.Header) != 0)
            return false;
        _answeredThrough = Instant.Latest(_answeredThrough, pending.SentAt);
        _highestAnswered = DatabaseVersion.Latest(_highestAnswered, pending.Version);
        Remove(header.Key);
        return true;
    }

    public void Remove(LsaKey key)
    {
        if (!_pending.Remove(key, out var pending))
            return;

        // Removal from the two queues is lazy: an entry is dropped when it reaches the head, or when most entries have been removed.
        pending.IsRemoved = true;
        if (Math.Max(_byVersion.Count, _byDue.Count) > (4 * Count) + 64)
        {
            _byVersion = new(_byVersion.Where(entry => !entry.IsRemoved));
            _byDue = new(_byDue.UnorderedItems.Where(entry => !entry.Element.IsRemoved));
            _pending.TrimExcess();
        }

        while (_byVersion.TryPeek(out var oldest) && oldest.IsRemoved)
            _byVersion.Dequeue();
        DropRemovedHead();
    }

    public void Retransmit(NeighborContext context, NeighborEffects effects, Instant now)
    {
        if (now < RetransmitAt)
            return;

        List<Lsa> lsas = [];
        var room = PacketsPerBurst * context.MaxBody;
        while (room > 0 && _byDue.TryPeek(out var pending, out var due) && due <= now.Ticks)
        {
            // A neighbor that has acknowledged what was sent after this LSA has lost it. One that is merely behind answers in order.
            var wasLost = _answeredThrough >= pending.SentAt && _highestAnswered > pending.Version;
            pending.Wait = wasLost ? context.RetransmitInterval : BackOff(pending.Wait, context.RetransmitInterval);
            pending.SentAt = now;
            _byDue.DequeueEnqueue(pending, (now + pending.Wait).Ticks);
            DropRemovedHead();
            lsas.Add(pending.At(now));
            room -= pending.Lsa.Length;
        }

        effects.Send.Add(new LinkStateUpdate(lsas.ToValueList()));
        _nextBurst = now + BurstGap;
    }

    private static TimeSpan BackOff(TimeSpan last, TimeSpan interval) =>
        new(Math.Max(interval.Ticks, Math.Min(2 * last.Ticks, Math.Min(MaxIntervals * interval.Ticks, LongestWait.Ticks))));

    private void DropRemovedHead()
    {
        while (_byDue.TryPeek(out var next, out _) && next.IsRemoved)
            _byDue.Dequeue();
    }

    private sealed class Pending(Lsa lsa, DatabaseVersion version, Instant listed)
    {
        public Lsa Lsa => lsa;

        public DatabaseVersion Version => version;

        public Instant SentAt { get; set; }

        /// <summary>The time from the LSA's last transmission to its next.</summary>
        public TimeSpan Wait { get; set; }

        public bool IsChange { get; init; }

        public bool IsRemoved { get; set; }

        public Lsa At(Instant now) => lsa.AgedBy((long)(now - listed).TotalSeconds);
    }
}
