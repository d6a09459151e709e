namespace Pawl.Protocol.Failover;

/// <summary>The time limits on which a failover depends. They depend on each other, so they are all here.</summary>
/// <remarks>
/// A neighbor notices nothing if a successor sends before the lease ends, even when Orleans loses two calls on the way:
/// <code>Verdict + 2 × SystemCall &lt; DefaultLease</code>
/// An interface stops trusting its numbers before the edge can have used the lease, whose numbers are higher:
/// <code>1 &lt; ForfeitLateness &lt; LeaseLateness</code>
/// An acknowledgement waits for the store and then for the edge, and must leave within the shortest retransmit interval:
/// <code>StoreWait + EdgeWait ≤ 1 s</code>
/// A neighbor grain waits for its router for longer than a lease, and its interface waits for longer still:
/// <code>DefaultLease &lt; RouterWait &lt; the ResponseTimeout of INeighborGrain.Call</code>
/// </remarks>
public static class TimeLimits
{
    /// <summary>The edge takes a Hello from the lease once the last one left this many Hello intervals ago.</summary>
    public const double LeaseLateness = 1.25;

    /// <summary>An interface whose last Hello left this many intervals ago assumes that the edge has used the lease.</summary>
    public const double ForfeitLateness = 1.15;

    /// <summary>A silo is declared dead when it has missed this many probes in a row.</summary>
    public const int MissedProbes = 2;

    /// <summary>
    /// An edge refuses for a moment while a link changes. So many refusals in a row, which take a second, raise an alarm.
    /// </summary>
    public const int RefusalsBeforeAlarm = 4;

    /// <summary>
    /// A stopped interface, a neighbor that is Down and a counter keep their grains for this long. A link that is back by then needs
    /// no new boot count, and so no store.
    /// </summary>
    public const int IdleGrainMinutes = 2;

    /// <summary>The longest that <c>--lease</c> allows.</summary>
    public static readonly TimeSpan LongestLease = TimeSpan.FromMinutes(5);

    /// <summary>For how long an edge keeps saying Hello for a silent interface, unless <c>--lease</c> says otherwise.</summary>
    public static readonly TimeSpan DefaultLease = TimeSpan.FromSeconds(20);

    /// <summary>How often silos probe each other, and how long each waits for the answer.</summary>
    public static readonly TimeSpan Probe = TimeSpan.FromSeconds(1);

    /// <summary>From the death of a silo until the others have declared it dead.</summary>
    public static readonly TimeSpan Verdict = Probe * (MissedProbes + 1);

    /// <summary>For a call of a grain, unless its method has a <c>ResponseTimeout</c>.</summary>
    public static readonly TimeSpan GrainCall = TimeSpan.FromSeconds(5);

    /// <summary>
    /// For Orleans's own calls, such as those of the grain directory, and for a Redis command that its client never ends.
    /// </summary>
    public static readonly TimeSpan SystemCall = TimeSpan.FromSeconds(8);

    /// <summary>How often every router and interface is called, which activates one that has died unnoticed.</summary>
    public static readonly TimeSpan RollCallInterval = DefaultLease / 2;

    /// <summary>For how long a neighbor grain waits for its router or its replay marks. Its adjacency then starts over.</summary>
    public static readonly TimeSpan RouterWait = DefaultLease * 1.5;

    /// <summary>A neighbor grain whose interface has not called for this long after it should have takes the interface for dead.</summary>
    public static readonly TimeSpan OrphanedNeighbor = LongestLease * 2;

    /// <summary>For how long routing waits for the store. It then goes on, and the write follows when it can.</summary>
    public static readonly TimeSpan StoreWait = TimeSpan.FromMilliseconds(500);

    /// <summary>For how long an interface waits for its edge before it goes on with other work.</summary>
    public static readonly TimeSpan EdgeWait = TimeSpan.FromMilliseconds(500);

    /// <summary>A call that takes longer holds up only its own neighbor: the others' Hellos are read meanwhile.</summary>
    public static readonly TimeSpan SlowCall = TimeSpan.FromMilliseconds(500);

    /// <summary>For how long an interface that has run out of sequence numbers holds its packets back. It then drops them.</summary>
    public static readonly TimeSpan NumbersWait = StoreWait * 2;

    /// <summary>Replay marks are stored within a second. This leaves a quarter of it for the write.</summary>
    public static readonly TimeSpan WriteBehindDelay = TimeSpan.FromMilliseconds(750);

    /// <summary>An edge that is away for longer raises an alarm. This much after the dead interval, its links count as gone.</summary>
    public static readonly TimeSpan EdgeAbsence = TimeSpan.FromSeconds(2);

    /// <summary>For each step of a router's departure: flushing its LSAs, its last Hellos, and removing its routes.</summary>
    public static readonly TimeSpan DepartureStep = TimeSpan.FromSeconds(2.5);

    /// <summary>For the neighbors to acknowledge a grace-LSA, with one retransmission at the default interval.</summary>
    public static readonly TimeSpan GraceAnnouncement = TimeSpan.FromSeconds(6.5);

    /// <summary>The pause before another try: 25 ms at first, and twice as long after each failure, up to half a second.</summary>
    public static TimeSpan BackOff(int failures) => TimeSpan.FromMilliseconds(Math.Min(500, 25 << Math.Min(failures, 5)));
}
