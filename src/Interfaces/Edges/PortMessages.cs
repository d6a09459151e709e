using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Interfaces.Edges;

/// <summary>One activation's hold on one link, for one instance.</summary>
/// <param name="Epoch">The activation's first boot count. The edge serves only the highest that it has seen.</param>
public sealed record PortClaim(RouterId Router, string Link, uint Epoch)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    /// <summary>The port's name among those of its router, at the edge and in its files.</summary>
    [JsonIgnore]
    public string Port => Protocol.Qualify(Link);
}

/// <summary>Asks what the edge has witnessed, before numbers are taken from the store.</summary>
public sealed record GetHighWaterMarks(RouterId Router, string Link) : EdgeRequest<HighWaterMarks>
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }
}

/// <summary>The highest numbers that the store has granted, as far as the sender knows.</summary>
/// <param name="BootCount">Of the router.</param>
/// <param name="Cryptographic">Of AuType 2 on the link.</param>
public sealed record HighWaterMarks(uint BootCount, SequenceNumber Cryptographic) : EdgeReply
{
    /// <summary>
    /// The link may be one that the edge has forgotten, and those had AuType 2 numbers up to this. A store that is below it has not
    /// gone back.
    /// </summary>
    public uint CryptographicFloor { get; init; }
}

/// <param name="LinkIndex">Zero for a virtual link.</param>
public sealed record Attach(PortClaim Claim, int LinkIndex) : EdgeRequest<Attached>;

/// <param name="Checkpoint">The last that was left here, or empty if the port has since been silent for a dead interval.</param>
public sealed record Attached([property: JsonPropertyName("Memento")] ReadOnlyMemory<byte> Checkpoint) : EdgeReply
{
    /// <summary>The link has been attached under this very epoch before. An edge of release 0.1.0 does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsRepeat { get; init; }
}

/// <summary>Waits for packets. A batch is offered again, also to a successor, until a request names it as done.</summary>
/// <param name="Done">The serial of the last batch that this activation has worked off, or 0.</param>
public sealed record Receive(PortClaim Claim, long Done) : EdgeRequest<Inbound>;

/// <param name="Shed">How many packets the edge had no room for since the last batch.</param>
public sealed record Inbound(long Serial, ValueList<Datagram> Datagrams, int Shed) : EdgeReply;

/// <summary>Packets, and all that must change at the edge in the same step.</summary>
/// <param name="Granted">Witnessed durably before any packet leaves.</param>
/// <param name="Admission">Null keeps the last.</param>
/// <param name="Lease">Null keeps the last.</param>
/// <param name="Checkpoint">Sealed, and opaque to the edge. It replaces the last.</param>
public sealed record Transmit(
    PortClaim Claim,
    ValueList<SignedPacket> Packets,
    HighWaterMarks Granted,
    bool AllDRouters,
    Admission? Admission,
    HelloLease? Lease,
    [property: JsonPropertyName("Memento")] ReadOnlyMemory<byte> Checkpoint) : EdgeRequest<Transmitted>;

/// <param name="LeaseUsed">The edge has sent from its lease since it was given it.</param>
public sealed record Transmitted(bool LeaseUsed) : EdgeReply;

/// <summary>
/// Says which BFD sessions the port should have, and waits until they differ from those of a revision. The sessions outlive the
/// activation, and end with the port.
/// </summary>
/// <param name="Serial">Counts the activation's requests, so that one which was overtaken changes nothing.</param>
/// <param name="Revision">Of the last view that the activation has acted on, or 0. The failures in that view are not shown again.</param>
public sealed record WatchBfd(PortClaim Claim, long Serial, BfdRequest Wanted, long Revision) : EdgeRequest<BfdView>;

public sealed record BfdView(long Revision, ValueList<BfdStatus> Sessions) : EdgeReply;

public sealed record Detach(PortClaim Claim) : EdgeRequest<Detached>;

public sealed record Detached : EdgeReply;
