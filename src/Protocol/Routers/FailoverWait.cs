using Pawl.Protocol.Failover;

namespace Pawl.Protocol.Routers;

/// <summary>
/// After a failover, a router restored from its journal waits until all its interfaces and edges have reported. This tracks that wait.
/// </summary>
internal sealed class FailoverWait
{
    private Instant _leasesEndBy = Instant.LongAgo;
    private bool _missedNothing;

    public Instant EndsBy { get; private set; } = Instant.Never;

    public bool IsUnderWay => EndsBy != Instant.Never;

    /// <summary>The paths of the virtual links have been looked for.</summary>
    public bool HasFoundVirtualPaths { get; set; }

    public void Begin(Instant now)
    {
        EndsBy = now + TimeLimits.ResumeWait;
        _leasesEndBy = now + TimeLimits.LongestLease;
        _missedNothing = true;
    }

    public void Rejoin(bool isWhole) => _missedNothing &= isWhole;

    public void End(bool allHeard)
    {
        EndsBy = Instant.Never;
        _missedNothing &= allHeard;
    }

    /// <summary>True once after a failover that lost nothing: the whole database and every adjacency were taken over.</summary>
    public bool TakeWhole()
    {
        var wasWhole = _missedNothing;
        _missedNothing = false;
        return wasWhole;
    }

    /// <summary>
    /// Whether an edge may still be sending leased Hellos for an interface that has not reported, so that it may have Full neighbors.
    /// </summary>
    public bool LeasesMayRun(Instant now) => now < _leasesEndBy;
}
