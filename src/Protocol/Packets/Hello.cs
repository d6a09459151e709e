using System.Text.Json.Serialization;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.2, and RFC 5340 A.3.2. The intervals are in seconds.</summary>
/// <param name="Mask">0.0.0.0 in OSPFv3.</param>
public sealed record Hello(
    Ipv4Address Mask,
    ushort HelloInterval,
    OspfOptions Options,
    byte Priority,
    uint DeadInterval,
    NeighborId Designated,
    NeighborId Backup,
    ValueList<RouterId> Neighbors) : PacketBody(PacketType.Hello)
{
    public const int FixedSize = 20;

    /// <summary>Zero in OSPFv2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public uint InterfaceId { get; init; }
}
