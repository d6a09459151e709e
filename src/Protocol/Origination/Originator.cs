using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Origination;

/// <summary>
/// Keeps the database's copies of this router's LSAs equal to what it wants to advertise (RFC 2328 §12.4). One comparison handles a change,
/// a refresh, a flush, a stale copy from before a restart (§13.4) and a sequence number that wraps (§12.1.6).
/// </summary>
internal sealed class Originator(LinkStateDatabase database, Overflow overflow, RoutingProtocol protocol)
{
    /// <summary>
    /// This many instances may follow each other at the shortest gap that neighbors accept. An LSA that keeps changing
    /// then falls back to one for each MinLSInterval.
    /// </summary>
    private const int Burst = 5;

    private static readonly TimeSpan LongestWrapPause = TimeSpan.FromMinutes(1);

    private readonly Dictionary<(Scope, LsaKey), Own> _own = [];
    private readonly PriorityQueue<Own, long> _due = new();
    private Func<int>? _countWithheld;
    private LsaTimers _timers = LsaTimers.Default;

    public LsaFormat Format => protocol.Dialect.Lsas;

    public Instant NextWake =>
        Instant.Earliest(overflow.NextWake, !IsPaused && _due.TryPeek(out _, out var due) ? new(due) : Instant.Never);

    /// <summary>RFC 3623 §2 (1): it takes note of what is wanted, and neither originates nor flushes.</summary>
    public bool IsPaused { get; set; }

    /// <summary>The router has no LSA of its own left to advertise or to flush.</summary>
    public bool IsSilent => _own.Count == 0;

    public void Configure(LsaTimers timers, Instant now)
    {
        if (timers == _timers)
            return;
        _timers = timers;
        foreach (var own in _own.Values)
            Schedule(own, now);
    }

    /// <summary>Null content withdraws the LSA.</summary>
    public void Want(Scope scope, LsaKey key, LsaContent? content, Instant now)
    {
        var own = Find(scope, key);
        own.Content = content;
        Schedule(own, now);
    }

    /// <summary>A neighbor has sent an LSA that claims to be ours.</summary>
    public void Reclaim(Scope scope, LsaKey key, Instant now) => Schedule(Find(scope, key), now);

    public void Tick(Instant now)
    {
        while (!IsPaused && _due.TryPeek(out var own, out var due) && due <= now.Ticks)
        {
            _due.Dequeue();
            if (own.DueAt.Ticks != due)
                continue;
            own.DueAt = Instant.Never;
            if (Reconcile(own, now) is { } again)
                Schedule(own, again);
            else
                _own.Remove((own.Scope, own.Key));
        }

        if (overflow.Tick(_countWithheld ??= CountWithheld, now))
        {
            foreach (var own in _own.Values.Where(own => own.Key.IsNonDefaultExternal))
                Schedule(own, now);
        }

        // Rescheduling an LSA leaves its old entry in the queue, so rebuild the queue when most entries are stale.
        if (_due.Count > (4 * _own.Count) + 64)
        {
            _due.Clear();
            _due.EnqueueRange(_own.Values.Select(own => (own, own.DueAt.Ticks)));
        }
    }

    private Own Find(Scope scope, LsaKey key) => _own.GetValueOrDefault((scope, key)) ?? (_own[(scope, key)] = new(scope, key));

    private int CountWithheld() =>
        _own.Values.Count(own => own is { Key.IsNonDefaultExternal: true, Content: not null } && database.Find(own.Scope, own.Key) is null);

    private void Schedule(Own own, Instant at)
    {
        if (at >= own.DueAt)
            return;
        own.DueAt = at;
        _due.Enqueue(own, at.Ticks);
    }

    /// <summary>Returns when to look again, or null if the LSA is gone for good.</summary>
    private Instant? Reconcile(Own own, Instant now)
    {
        var entry = database.Find(own.Scope, own.Key);
        var gapEndsAt =
            Instant.Latest(own.OriginatedAt, entry is { Origin: null } ? entry.InstalledAt : Instant.LongAgo) + _timers.ShortestGap();
        if (own.Content is not { } content || overflow.Withholds(own.Key, isNew: entry is null))
        {
            if (entry is { Lsa.IsMaxAge: false })
            {
                if (now < gapEndsAt)
                    return gapEndsAt;
                database.Flush(entry, now);
            }

            return own.Content is null ? null : Instant.Never;
        }

        if (entry is { Origin: null } && content.IsIn(entry.Lsa) && RefreshAt(entry) is var refreshAt && now < refreshAt)
            return refreshAt;

        var allowedAt = Instant.Latest(gapEndsAt, own.PaidUntil + (_timers.MinInterval * (1 - Burst)));
        allowedAt = Instant.Latest(allowedAt, own.RestartsAt);
        if (now < allowedAt)
            return allowedAt;

        var last = entry?.Lsa.Header.Sequence ?? own.Sequence;
        if (entry is not null && last == LsaSequence.Max)
        {
            // The number starts over only after every neighbor has acknowledged the flush, which removes the entry.
            if (!entry.Lsa.IsMaxAge)
                database.Flush(entry, now);
            if (own.Sequence != last)
                own.Wrap(now);
            return now + LsaTimers.SafeGap;
        }

        own.Sequence = last.Next();
        own.OriginatedAt = now;
        own.PaidUntil = Instant.Latest(own.PaidUntil, now) + _timers.MinInterval;
        database.Install(own.Scope, Lsa.Create(own.Key, content.Options, own.Sequence, content.Body, protocol), null, now);
        return now + _timers.RefreshInterval;
    }

    private Instant RefreshAt(DatabaseEntry entry) => entry.InstalledAt + (_timers.RefreshInterval - TimeSpan.FromSeconds(entry.Lsa.Age));

    private sealed class Own(Scope scope, LsaKey key)
    {
        private TimeSpan _wrapPause;

        public Scope Scope => scope;

        public LsaKey Key => key;

        public LsaContent? Content { get; set; }

        public LsaSequence Sequence { get; set; } = LsaSequence.Reserved;

        public Instant OriginatedAt { get; set; } = Instant.LongAgo;

        /// <summary>
        /// A token bucket for MinLSInterval: each instance moves this time on by one interval, and it may run <see cref="Burst"/> intervals
        /// ahead of the clock.
        /// </summary>
        public Instant PaidUntil { get; set; } = Instant.LongAgo;

        public Instant DueAt { get; set; } = Instant.Never;

        /// <summary>When the sequence number may start over.</summary>
        public Instant RestartsAt { get; private set; } = Instant.LongAgo;

        /// <summary>
        /// A flush that is still on some retransmission list is newer than the first instance, and the two can chase each other
        /// around a LAN for ever. So the pause doubles each time that the flush comes back.
        /// </summary>
        public void Wrap(Instant now)
        {
            _wrapPause = now - RestartsAt > LongestWrapPause ? LsaTimers.SafeGap : _wrapPause * 2;
            Sequence = LsaSequence.Max;
            RestartsAt = now + (_wrapPause < LongestWrapPause ? _wrapPause : LongestWrapPause);
        }
    }
}
