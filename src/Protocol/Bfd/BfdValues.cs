namespace Pawl.Protocol.Bfd;

/// <summary>An interface's <c>bfd</c>.</summary>
/// <param name="Interval">Between packets, in both directions, unless the neighbor wants it longer.</param>
/// <param name="Multiplier">The neighbor gives up after so many intervals of silence.</param>
/// <param name="Strict">No adjacency forms until the session is up.</param>
public sealed record BfdSettings(TimeSpan Interval, byte Multiplier = 3, bool Strict = false)
{
    public static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(10);
    public static readonly TimeSpan LongestInterval = TimeSpan.FromMinutes(1);
    public static readonly BfdSettings Default = new(TimeSpan.FromMilliseconds(300));
}

public readonly record struct BfdTimers(TimeSpan Interval, byte Multiplier);

/// <summary>The two ends of a single-hop session (RFC 5881 §3). No other type of BFD's holds an address.</summary>
public readonly record struct BfdPeer(int LinkIndex, IpAddress Local, IpAddress Remote);

/// <summary>How a session stands.</summary>
/// <param name="Interval">Between its packets. While it is not up, the configured one.</param>
/// <param name="DetectionTime">The silence after which it falls. Zero while the peer is not heard.</param>
/// <param name="IsIndependent">The peer has set the C bit: its BFD goes on while its OSPF restarts.</param>
/// <param name="Failures">How often it has fallen from Up, other than by AdminDown.</param>
/// <param name="Error">The errno for which it has no sockets; else zero.</param>
public readonly record struct BfdReading(
    BfdState State,
    BfdState RemoteState,
    BfdDiagnostic Diagnostic,
    TimeSpan Interval,
    TimeSpan DetectionTime,
    bool IsIndependent,
    uint Failures,
    int Error = 0)
{
    public static readonly BfdReading Unknown = new(BfdState.Down, BfdState.Down, default, default, default, false, 0);
}

/// <summary>What a successor needs to go on with a session that is up.</summary>
public readonly record struct SuspendedSession(BfdPeer Peer, ushort SourcePort, uint LocalDiscriminator, uint RemoteDiscriminator);

/// <summary>What became of BFD packets, since the table was made.</summary>
/// <param name="NoSession">From an address that is no neighbor, or with a wrong discriminator.</param>
public record struct BfdCounts(long Sent, long Accepted, long Malformed, long BadTtl, long Authenticated, long NoSession);
