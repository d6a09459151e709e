using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.5. Its LSAs are whole, and <see cref="Lsa.Check"/> has yet to judge what is in them.</summary>
public sealed record LinkStateUpdate(ValueList<Lsa> Lsas) : PacketBody(PacketType.LinkStateUpdate)
{
    public const int FixedSize = 4;

    /// <summary>What the largest IP packet holds beside the headers and the longest trailer. OSPFv2's take the most room.</summary>
    public const int MaxSize = ushort.MaxValue - 20 - 24 - 72;
}
