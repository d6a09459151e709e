using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.4.</summary>
public sealed record LinkStateRequest(ValueList<LsaKey> Keys) : PacketBody(PacketType.LinkStateRequest);
