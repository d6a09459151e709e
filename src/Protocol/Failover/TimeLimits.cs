namespace Pawl.Protocol.Failover;

/// <summary>The time limits on which a failover depends. They depend on each other, so they are all here.</summary>
/// <remarks>
/// A neighbor notices nothing if a successor sends before the lease ends:
/// <code>
/// a killed or cut-off silo:   Verdict + 2 × LostCall              ≤ lease
/// a silo that hangs:          HungSilo(lease) + Probe + LostCall  ≤ lease
/// two silos cut off:          Partition + Verdict + LostCall      ≤ lease
/// a kill while Redis is away: the outage + 3 × Probe              ≤ lease
/// </code>
/// An interface skips the lease's numbers, which are above its own, before the edge can have used one:
/// <code>1 &lt; ForfeitLateness &lt; LeaseLateness</code>
/// A neighbor grain waits for its router for longer than a lease, and its interface waits for longer still:
/// <code>DefaultLease &lt; RouterWait &lt; the ResponseTimeout of INeighborGrain.Call</code>
/// </remarks>
public static class TimeLimits
{
    // The lease.

    /// <summary>For how long an edge keeps saying Hello for a silent interface, unless <c>--lease</c> says otherwise.</summary>
    public static readonly TimeSpan DefaultLease = TimeSpan.FromSeconds(20);

    /// <summary>The longest that <c>--lease</c> allows.</summary>
    public static readonly TimeSpan LongestLease = TimeSpan.FromMinutes(5);

    /// <summary>The edge takes a Hello from the lease once the last one left this many Hello intervals ago.</summary>
    public const double LeaseLateness = 1.25;

    /// <summary>An interface whose last Hello left this many intervals ago assumes that the edge has used the lease.</summary>
    public const double ForfeitLateness = 1.15;

    // Finding out that a silo is dead.

    /// <summary>How often a silo probes its peers, reads the membership table, and writes its heartbeat there.</summary>
    public static readonly TimeSpan Probe = TimeSpan.FromSeconds(1);

    /// <summary>How many probes in a row a silo may miss before another votes it dead.</summary>
    public const int MissedProbes = 2;

    /// <summary>From a silo's death until the others have declared it, at the longest.</summary>
    public static readonly TimeSpan Verdict = Probe * (MissedProbes + 1);

    /// <summary>How many heartbeats a silo may write without answering a peer, before one of the two leaves.</summary>
    public const int PartitionHeartbeats = 6;

    /// <summary>The time that <see cref="PartitionHeartbeats"/> take.</summary>
    public static readonly TimeSpan Partition = Probe * PartitionHeartbeats;

    /// <summary>For a peer's kernel to accept a TCP connection, which it does however busy the peer is.</summary>
    public static readonly TimeSpan PortCheck = TimeSpan.FromMilliseconds(300);

    /// <summary>For how long a vote that a silo is dead counts.</summary>
    public static readonly TimeSpan VoteLifetime = TimeSpan.FromSeconds(20);

    /// <summary>A silo that finds no membership table waits this long for running silos to write it again.</summary>
    public static readonly TimeSpan TableRestore = Probe * 3;

    /// <summary>For a silo that accepts connections to join. It holds no grains yet, so no lease is running.</summary>
    public static readonly TimeSpan SlowJoin = TimeSpan.FromMinutes(5);

    /// <summary>How often every router and interface is called, which activates one that has died unnoticed.</summary>
    public static readonly TimeSpan RollCallInterval = DefaultLease / 2;

    // Calls between silos, and to Redis.

    /// <summary>For a call of a grain, unless its method has a <c>ResponseTimeout</c>.</summary>
    public static readonly TimeSpan GrainCall = TimeSpan.FromSeconds(5);

    /// <summary>After this, a call of the grain directory or of Redis counts as lost. A failover waits for such calls.</summary>
    public static readonly TimeSpan LostCall = TimeSpan.FromSeconds(8);

    public static readonly TimeSpan SiloConnect = TimeSpan.FromSeconds(3);

    public static readonly TimeSpan RedisConnect = TimeSpan.FromSeconds(5);

    public static readonly TimeSpan RedisCall = TimeSpan.FromSeconds(2);

    /// <summary>For replicas to confirm a write. Below <see cref="RedisCall"/>, and above the second of `appendfsync everysec`.</summary>
    public static readonly TimeSpan Replication = TimeSpan.FromMilliseconds(1500);

    public static readonly TimeSpan SentinelCall = TimeSpan.FromSeconds(1);

    /// <summary>Between attempts to reach Redis or a silo, and between questions to the Sentinels.</summary>
    public static readonly TimeSpan Reconnect = TimeSpan.FromMilliseconds(200);

    // What a running router and its interfaces wait for.

    /// <summary>For how long a neighbor grain waits for its router or its replay marks. Its adjacency then starts over.</summary>
    public static readonly TimeSpan RouterWait = DefaultLease * 1.5;

    /// <summary>For how long a router that has failed over waits to hear from every interface and edge, before it calculates.</summary>
    public static readonly TimeSpan ResumeWait = LostCall;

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

    /// <summary>An edge refuses for a moment while a link changes. So many refusals in a row raise an alarm.</summary>
    public const int RefusalsBeforeAlarm = 4;

    // Leaving.

    /// <summary>For a silo that is stopping to hand its grains over.</summary>
    public static readonly TimeSpan SiloDrain = TimeSpan.FromSeconds(15);

    /// <summary>Orleans does not say when it gives up moving a grain. A move that has not happened by then is taken to be off.</summary>
    public static readonly TimeSpan Move = TimeSpan.FromSeconds(2);

    /// <summary>For so long after an interface or a router has come to a silo, a question about it waits until it runs again.</summary>
    public static readonly TimeSpan Arrival = TimeSpan.FromSeconds(1);

    /// <summary>For each step of a router's departure: flushing its LSAs, its last Hellos, and removing its routes.</summary>
    public static readonly TimeSpan DepartureStep = TimeSpan.FromSeconds(2.5);

    /// <summary>For the neighbors to acknowledge a grace-LSA, with one retransmission at the default interval.</summary>
    public static readonly TimeSpan GraceAnnouncement = TimeSpan.FromSeconds(6.5);

    /// <summary>
    /// A stopped interface, a neighbor that is Down and a counter keep their grains for this long. A link that is back by then needs
    /// no new boot count, and so no store.
    /// </summary>
    public const int IdleGrainMinutes = 2;

    /// <summary>A neighbor grain ends if its interface has not called for this long after a call was due.</summary>
    public static readonly TimeSpan OrphanedNeighbor = LongestLease * 2;

    /// <summary>How long a silo that accepts connections may go without a heartbeat. Until then it is taken to be short of CPU.</summary>
    public static TimeSpan HungSilo(TimeSpan lease) => TimeSpan.FromSeconds(Math.Min(lease.TotalSeconds * 0.4, 30));

    /// <summary>The pause before another try: 25 ms at first, and twice as long after each failure, up to half a second.</summary>
    public static TimeSpan BackOff(int failures) => TimeSpan.FromMilliseconds(Math.Min(500, 25 << Math.Min(failures, 5)));
}
