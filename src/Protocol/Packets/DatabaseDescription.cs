using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

[Flags]
public enum DescriptionBits : byte
{
    None = 0,
    Master = 0x01,
    More = 0x02,
    Initial = 0x04,
    Opening = Initial | More | Master,
}

/// <summary>RFC 2328 A.3.3.</summary>
public sealed record DatabaseDescription(ushort Mtu, OspfOptions Options, DescriptionBits Bits, uint Sequence, ValueList<LsaHeader> Headers)
    : PacketBody(PacketType.DatabaseDescription);
