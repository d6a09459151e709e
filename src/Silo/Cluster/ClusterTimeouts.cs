namespace Pawl.Silo.Cluster;

/// <summary>
/// The time limits of membership and of Redis. An edge says Hello for a lost silo only until its lease ends (20 s by default), so:
/// <code>
/// a killed or cut-off silo:   Verdict + 2 × LostCall          ≤ lease
/// a silo that hangs:          Hung(lease) + Probe + LostCall  ≤ lease
/// two silos cut off:          Partition + Verdict + LostCall  ≤ lease
/// a kill while Redis is away: the outage + 3 × Probe          ≤ lease
/// </code>
/// </summary>
internal static class ClusterTimeouts
{
    /// <summary>How many probes in a row a silo may miss before another votes it dead.</summary>
    public const int MissedProbes = 2;

    /// <summary>How many heartbeats a silo may write without answering a peer, before one of the two leaves.</summary>
    public const int PartitionHeartbeats = 6;

    /// <summary>How often a silo probes its peers, reads the membership table, and writes its heartbeat there.</summary>
    public static readonly TimeSpan Probe = TimeSpan.FromSeconds(1);

    /// <summary>From a silo's death until the others have declared it, at the longest.</summary>
    public static readonly TimeSpan Verdict = Probe * (MissedProbes + 1);

    public static readonly TimeSpan Partition = Probe * PartitionHeartbeats;

    /// <summary>For a peer's kernel to accept a TCP connection, which it does however busy the peer is.</summary>
    public static readonly TimeSpan PortCheck = TimeSpan.FromMilliseconds(300);

    public static readonly TimeSpan VoteLifetime = TimeSpan.FromSeconds(20);

    /// <summary>A silo that finds no membership table waits this long for running silos to write it again.</summary>
    public static readonly TimeSpan TableRestore = Probe * 3;

    /// <summary>For a silo that accepts connections to join. It holds no grains yet, so no lease is running.</summary>
    public static readonly TimeSpan SlowJoin = TimeSpan.FromMinutes(5);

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
    public static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a silo that accepts connections may go without a heartbeat. Until then it is taken to be short of CPU.</summary>
    public static TimeSpan Hung(TimeSpan lease) => TimeSpan.FromSeconds(Math.Min(lease.TotalSeconds * 0.4, 30));
}
