using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>Counts what an interface refuses, lets each verdict into the log once a minute, and keeps the advice as a hint.</summary>
internal sealed class DropCounter(List<Notice> notices)
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(1);

    private readonly Dictionary<Verdict, Tally> _tallies = [];

    public Dictionary<Verdict, long> Totals() => _tallies.ToDictionary(tally => tally.Key, tally => tally.Value.Total);

    /// <summary>Counts a drop. True if a log line is due; the caller then builds the advice and calls <see cref="Log"/>.</summary>
    public bool Count(Verdict verdict, IpAddress source, Instant now, long count = 1)
    {
        if (!_tallies.TryGetValue(verdict, out var tally))
            _tallies[verdict] = tally = new();
        tally.Total += count;
        tally.LastAt = now;
        tally.LastSource = source;
        return !IsOrdinary(verdict) && now - tally.LoggedAt >= LogInterval;
    }

    public void Log(Verdict verdict, IpAddress source, string advice, Instant now)
    {
        var tally = _tallies[verdict];
        notices.Add(new PacketsDropped(source, verdict, tally.Total - tally.Logged, advice));
        tally.Logged = tally.Total;
        tally.LoggedAt = now;
        tally.Advice = (source, advice);
    }

    /// <summary>Ends the hints that a good Hello from this address disproves.</summary>
    public void HelloAccepted(IpAddress source)
    {
        foreach (var (verdict, tally) in _tallies)
        {
            if (tally.LastSource == source && !ComesWithGoodHellos(verdict))
                tally.LastAt = Instant.LongAgo;
        }
    }

    /// <summary>What was dropped last, if that was within a minute, and what to do about it.</summary>
    /// <param name="hasNeighbors">If so, what any healthy LAN drops is left out.</param>
    public string? Hint(InterfaceSpec spec, bool hasNeighbors, Instant now)
    {
        var (verdict, tally) = _tallies
            .Where(it => now - it.Value.LastAt < LogInterval && !(hasNeighbors && IsOrdinary(it.Key)))
            .OrderBy(it => (IsOrdinary(it.Key), now - it.Value.LastAt))
            .FirstOrDefault();
        if (tally is null)
            return null;

        var (source, advice) = tally.Advice ?? (tally.LastSource, DropAdvice.For(verdict, spec));
        return $"Packets{(source == IpAddress.None ? "" : $" from {source}")} are dropped as {verdict.Name()}. {advice}";
    }

    /// <summary>Multicast reaches routers that it is not meant for.</summary>
    private static bool IsOrdinary(Verdict verdict) => verdict is Verdict.NotAdjacent or Verdict.UnknownNeighbor or Verdict.BadDestination;

    private static bool ComesWithGoodHellos(Verdict verdict) => verdict
        is Verdict.Malformed or Verdict.BadChecksum or Verdict.Replayed or Verdict.MtuMismatch or Verdict.BadLsaChecksum
        or Verdict.MalformedLsa or Verdict.UnknownLsaType or Verdict.DatabaseFull or Verdict.TooManyRequests or Verdict.Downgrade;

    private sealed class Tally
    {
        public long Total { get; set; }

        public Instant LastAt { get; set; }

        public IpAddress LastSource { get; set; }

        public long Logged { get; set; }

        public Instant LoggedAt { get; set; } = Instant.LongAgo;

        public (IpAddress Source, string Text)? Advice { get; set; }
    }
}
