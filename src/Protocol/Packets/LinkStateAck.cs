using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.6.</summary>
public sealed record LinkStateAck(ValueList<LsaHeader> Headers) : PacketBody(PacketType.LinkStateAck);
