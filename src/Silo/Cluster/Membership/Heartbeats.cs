using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster.Membership;

/// <summary>
/// The heartbeats (Orleans's <c>IAmAliveTime</c>) that this silo has seen in the membership table. Only their changes count, so the
/// silos' clocks need not agree. Thread-safe.
/// </summary>
internal sealed class Heartbeats(TimeProvider time)
{
    private readonly Lock _lock = new();
    private Dictionary<SiloAddress, Heartbeat> _silos = [];
    private long _lookedAt = time.GetTimestamp();

    /// <summary>The most silos that have been active at once, in this silo's sight.</summary>
    public int MostActive { get; private set; }

    /// <summary>How many of the silo's heartbeats have been seen.</summary>
    public long CountOf(SiloAddress silo) => Find(silo)?.Count ?? 0;

    /// <summary>For how long this silo has looked at the table in vain for the other's next heartbeat.</summary>
    public TimeSpan SilenceOf(SiloAddress silo) => Find(silo)?.Silence ?? TimeSpan.Zero;

    /// <summary>A silo writes no heartbeats until it has joined.</summary>
    public bool IsJoining(SiloAddress silo) => Find(silo)?.Status == SiloStatus.Joining;

    public void Observe(MembershipTableData table)
    {
        lock (_lock)
        {
            // A longer gap means that this silo stood still. The other may share its host, and have stood still too.
            var gap = TimeSpan.FromTicks(Math.Min(time.GetElapsedTime(_lookedAt).Ticks, 2 * TimeLimits.Probe.Ticks));
            _lookedAt = time.GetTimestamp();
            _silos = table.Members.Select(row => row.Item1).ToDictionary(row => row.SiloAddress, row => Next(row, gap));
            MostActive = Math.Max(MostActive, table.Members.Count(row => row.Item1.Status == SiloStatus.Active));
        }
    }

    private Heartbeat Next(MembershipEntry row, TimeSpan gap) => _silos.GetValueOrDefault(row.SiloAddress) switch
    {
        null => new(row.Status, row.IAmAliveTime, Count: 1, TimeSpan.Zero),
        var last when last.Stamp == row.IAmAliveTime => last with { Status = row.Status, Silence = last.Silence + gap },
        var last => new(row.Status, row.IAmAliveTime, last.Count + 1, TimeSpan.Zero),
    };

    private Heartbeat? Find(SiloAddress silo)
    {
        lock (_lock)
            return _silos.GetValueOrDefault(silo);
    }

    private sealed record Heartbeat(SiloStatus Status, DateTime Stamp, long Count, TimeSpan Silence);
}
