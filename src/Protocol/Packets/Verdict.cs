namespace Pawl.Protocol.Packets;

/// <summary>What became of a packet or an LSA. One vocabulary serves counters, logs and <c>pawl inspect</c>.</summary>
public enum Verdict
{
    Ok,
    Malformed,
    BadChecksum,
    AuthTypeMismatch,
    BadPassword,
    UnknownKey,
    KeyNotValid,
    BadDigest,
    Replayed,

    /// <summary>Only from <c>pawl inspect</c>: it was given no key to try.</summary>
    Unverified,
    InstanceMismatch,
    AreaMismatch,
    OwnRouterId,
    BadSource,
    BadDestination,
    MaskMismatch,
    HelloIntervalMismatch,
    DeadIntervalMismatch,
    OptionsMismatch,
    MtuMismatch,

    /// <summary>A live neighbor already has this address or this router ID, but not both.</summary>
    NeighborConflict,
    UnknownNeighbor,
    TooManyNeighbors,

    /// <summary>The neighbor's state has no use for this type of packet.</summary>
    NotAdjacent,
    BadLsaChecksum,
    MalformedLsa,
    UnknownLsaType,
    QueueFull,

    /// <summary>Under TTL security, it arrived with less than 255.</summary>
    BadTtl,

    /// <summary>An LSA that the database has no room for.</summary>
    DatabaseFull,

    /// <summary>A Database Description from a neighbor that has yet to send too much of what it described.</summary>
    TooManyRequests,

    /// <summary>From a new neighbor, on an interface that stores as many neighbors' replay marks as it may.</summary>
    TooManyMarks,

    /// <summary>In an accepted mode, from a neighbor that has been heard in a stronger one since it came up.</summary>
    Downgrade,
}
