namespace Pawl.Protocol.Bfd;

/// <summary>
/// The sessions of one host. After any input, call <see cref="Tick"/> and then <see cref="TakeChange"/>. Only a new session allocates, so
/// no packet can.
/// </summary>
/// <param name="left">What a predecessor has suspended. A session is resumed when it is wanted.</param>
public sealed class BfdTable(IBfdWire wire, Random random, IEnumerable<SuspendedSession> left)
{
    private static readonly TimeSpan OpenRetry = TimeSpan.FromSeconds(1);

    /// <summary>For a predecessor's session to be wanted. The rest then say AdminDown, before their peers give up on them.</summary>
    private static readonly TimeSpan ClaimWait = TimeSpan.FromMinutes(1);

    private readonly Dictionary<BfdPeer, Entry> _entries = [];
    private readonly Dictionary<BfdPeer, SuspendedSession> _left = left.DistinctBy(it => it.Peer).ToDictionary(it => it.Peer);
    private BfdCounts _counts;
    private Instant? _claimedBy;

    public BfdCounts Counts => _counts;

    /// <summary>After <see cref="Suspend"/>: every peer has confirmed.</summary>
    public bool IsSettled => _entries.Values.All(entry => entry.Session.IsSettled);

    /// <summary>Those that are up, and those of a predecessor that nobody has asked for yet.</summary>
    public IEnumerable<SuspendedSession> Suspended => _entries
        .Where(it => it.Value.Session.State == BfdState.Up)
        .Select(it => it.Value.Suspended(it.Key))
        .Concat(_left.Values);

    /// <summary>Starts a session, or changes its timers.</summary>
    public void Want(BfdPeer peer, BfdTimers timers, Instant now)
    {
        if (!_entries.TryGetValue(peer, out var entry))
        {
            entry = _left.Remove(peer, out var suspended)
                ? new(BfdSession.Resume(suspended, timers, random, now)) { SourcePort = suspended.SourcePort }
                : new(new(NewDiscriminator(), timers, random));
            _entries[peer] = entry;
        }

        entry.EndsAt = Instant.Never;
        entry.Reported = null;
        entry.Session.Configure(timers);
    }

    /// <summary>A session that has failed goes on saying Down for a while: AdminDown would tell the peer that the path is sound.</summary>
    public void Release(BfdPeer peer, Instant now)
    {
        if (!_entries.TryGetValue(peer, out var entry))
            return;
        if (entry.Session.State != BfdState.Down)
            entry.Session.Disable();
        entry.EndsAt = now + entry.Session.Farewell;
    }

    /// <inheritdoc cref="BfdSession.Suspend"/>
    public void Suspend()
    {
        foreach (var entry in _entries.Values.Where(entry => entry.EndsAt == Instant.Never))
            entry.Session.Suspend();
    }

    /// <param name="from">Null if the packet came from an address that has no session.</param>
    public void Receive(BfdPeer? from, ReadOnlySpan<byte> payload, int ttl, Instant now)
    {
        if (ttl != BfdPacket.Ttl)
        {
            _counts.BadTtl++;
        }
        else if (BfdPacket.Read(payload) is not { } packet)
        {
            _counts.Malformed++;
        }
        else if (packet.Has(BfdBits.Authenticated))
        {
            _counts.Authenticated++;
        }
        else if (from is not { } peer || !_entries.TryGetValue(peer, out var entry)
            || (packet.YourDiscriminator != 0 && packet.YourDiscriminator != entry.Session.Discriminator))
        {
            _counts.NoSession++;
        }
        else
        {
            _counts.Accepted++;
            entry.Session.Receive(packet, now);
        }
    }

    /// <summary>Sends what is due, and returns when to call it again.</summary>
    public Instant Tick(Instant now)
    {
        _claimedBy ??= now + ClaimWait;
        while (now >= _claimedBy.Value && _left.Count > 0)
        {
            var unclaimed = _left.Keys.First();
            Want(unclaimed, new(BfdSettings.Default.Interval, BfdSettings.Default.Multiplier), now);
            Release(unclaimed, now);
        }

        var wake = _left.Count > 0 ? _claimedBy.Value : Instant.Never;
        foreach (var (peer, entry) in _entries)
        {
            if (now >= entry.EndsAt && entry.Session.State > BfdState.Down)
                Release(peer, now);
            if (now >= entry.EndsAt)
                Remove(peer, entry);
            else
                wake = Instant.Earliest(wake, Instant.Earliest(entry.EndsAt, Serve(peer, entry, now)));
        }

        return wake;
    }

    /// <summary>A wanted session whose reading differs from the last that was taken.</summary>
    public (BfdPeer Peer, BfdReading Reading)? TakeChange()
    {
        foreach (var (peer, entry) in _entries)
        {
            var reading = entry.Session.Reading with { Error = entry.Error };
            if (entry.EndsAt != Instant.Never || reading == entry.Reported)
                continue;
            entry.Reported = reading;
            return (peer, reading);
        }

        return null;
    }

    private Instant Serve(BfdPeer peer, Entry entry, Instant now)
    {
        if (now >= entry.OpenAt)
        {
            var port = entry.SourcePort;
            entry.Error = wire.Open(peer, ref port);
            entry.SourcePort = port;
            entry.OpenAt = entry.Error == 0 ? Instant.Never : now + OpenRetry;
        }

        Span<byte> payload = stackalloc byte[BfdPacket.Size];
        while (entry.Session.Tick(now) is { } packet)
        {
            if (entry.Error != 0)
                continue;
            packet.Write(payload);
            wire.Send(peer, payload);
            _counts.Sent++;
        }

        return Instant.Earliest(entry.OpenAt, entry.Session.NextWake);
    }

    private void Remove(BfdPeer peer, Entry entry)
    {
        _entries.Remove(peer);
        if (entry.OpenAt == Instant.Never)
            wire.Close(peer);
    }

    /// <summary>RFC 5880 §6.8.1: not zero, unique on the host, and random.</summary>
    private uint NewDiscriminator()
    {
        while (true)
        {
            var candidate = (uint)random.NextInt64(1, 1L << 32);
            if (_entries.Values.All(it => it.Session.Discriminator != candidate)
                && _left.Values.All(it => it.LocalDiscriminator != candidate))
                return candidate;
        }
    }

    private sealed class Entry(BfdSession session)
    {
        public BfdSession Session => session;

        public ushort SourcePort { get; set; }

        /// <summary>When to try to open its sockets; <see cref="Instant.Never"/> once they are open.</summary>
        public Instant OpenAt { get; set; } = Instant.LongAgo;

        public int Error { get; set; }

        /// <summary><see cref="Instant.Never"/> while it is wanted.</summary>
        public Instant EndsAt { get; set; } = Instant.Never;

        public BfdReading? Reported { get; set; }

        public SuspendedSession Suspended(BfdPeer peer) => new(peer, SourcePort, session.Discriminator, session.RemoteDiscriminator);
    }
}
