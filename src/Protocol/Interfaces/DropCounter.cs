using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>Counts what an interface refuses, and lets each verdict into the log once a minute.</summary>
internal sealed class DropCounter(List<Notice> notices)
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(1);

    private readonly Dictionary<Verdict, Tally> _tallies = [];

    public Dictionary<Verdict, long> Totals() => _tallies.ToDictionary(tally => tally.Key, tally => tally.Value.Total);

    /// <summary>Counts a drop. True if a log line is due; the caller then builds the advice and calls <see cref="Log"/>.</summary>
    public bool Count(Verdict verdict, Instant now, long count = 1)
    {
        if (!_tallies.TryGetValue(verdict, out var tally))
            _tallies[verdict] = tally = new();
        tally.Total += count;

        // These are part of any healthy LAN: multicast reaches routers that it is not meant for.
        var ordinary = verdict is Verdict.NotAdjacent or Verdict.UnknownNeighbor or Verdict.BadDestination;
        return !ordinary && now - tally.LoggedAt >= LogInterval;
    }

    public void Log(Verdict verdict, Ipv4Address source, string advice, Instant now)
    {
        var tally = _tallies[verdict];
        notices.Add(new PacketsDropped(source, verdict, tally.Total - tally.Logged, advice));
        tally.Logged = tally.Total;
        tally.LoggedAt = now;
    }

    private sealed class Tally
    {
        public long Total { get; set; }

        public long Logged { get; set; }

        public Instant LoggedAt { get; set; } = Instant.LongAgo;
    }
}
