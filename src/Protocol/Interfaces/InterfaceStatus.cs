using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>An interface as an operator sees it.</summary>
/// <param name="Overflowed">Packets dropped because the queue to the edge was full.</param>
public sealed record InterfaceStatus(
    InterfaceState State,
    Designation Designation,
    KeyId? SendKey,
    long Accepted,
    long Sent,
    int Queued,
    long Overflowed,
    IReadOnlyDictionary<Verdict, long> Drops,
    string? Hint,
    ValueList<NeighborView> Neighbors)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<BfdStatus> Bfd { get; init; }

    /// <summary>How many adjacencies BFD has ended. Null unless it is on.</summary>
    public long? BfdFailures { get; init; }

    /// <summary>The mode that it sends in, by its <see cref="AcceptedMode.Strongest"/>. Null from release 0.1.0.</summary>
    public Strength? Sending { get; init; }

    /// <summary>The next 32-bit sequence number. Null unless it sends those.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public uint? Sequence { get; init; }
}

public sealed record NeighborView(NeighborKey Key, NeighborStatus Status, TimeSpan InState, int StateChanges, string? Hint)
{
    /// <summary>Its packets fail authentication, so all that is known of it may be forged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsUnverified { get; init; }
}

/// <summary>A packet ready for the wire. Under AuType 2 only the number's lower word is in it.</summary>
public readonly record struct SignedPacket(Datagram Datagram, AuthenticationMode Mode, SequenceNumber Sequence);
