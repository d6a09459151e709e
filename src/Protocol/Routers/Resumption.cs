namespace Pawl.Protocol.Routers;

/// <summary>The wait of a router that goes on from a predecessor's journal, until its interfaces and edges have been heard from.</summary>
internal sealed class Resumption
{
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LongestLease = TimeSpan.FromMinutes(5);

    private Instant _leasesEndBy = Instant.LongAgo;
    private bool _missedNothing;

    public Instant EndsBy { get; private set; } = Instant.Never;

    public bool IsUnderWay => EndsBy != Instant.Never;

    /// <summary>The paths of the virtual links have been looked for.</summary>
    public bool HasSurveyed { get; set; }

    public void Begin(Instant now) => (EndsBy, _leasesEndBy, _missedNothing) = (now + Longest, now + LongestLease, true);

    public void Rejoin(bool isWhole) => _missedNothing &= isWhole;

    public void End(bool allHeard) => (EndsBy, _missedNothing) = (Instant.Never, _missedNothing && allHeard);

    /// <summary>True once, if the whole database and every adjacency were taken over.</summary>
    public bool TakeWhole()
    {
        var wasWhole = _missedNothing;
        _missedNothing = false;
        return wasWhole;
    }

    /// <summary>A predecessor's interface that has not been heard from may have a Full neighbor behind its lease.</summary>
    public bool LeasesMayRun(Instant now) => now < _leasesEndBy;
}
