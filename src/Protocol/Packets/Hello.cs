namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.2. The intervals are in seconds.</summary>
public sealed record Hello(
    Ipv4Address Mask,
    ushort HelloInterval,
    OspfOptions Options,
    byte Priority,
    uint DeadInterval,
    Ipv4Address Designated,
    Ipv4Address Backup,
    ValueList<RouterId> Neighbors) : PacketBody(PacketType.Hello)
{
    public const int FixedSize = 20;

    public override int Size() => FixedSize + (4 * Neighbors.Count);

    public override void Write(Span<byte> body)
    {
        body.Put32(0, Mask.Value);
        body.Put16(4, HelloInterval);
        body[6] = (byte)Options;
        body[7] = Priority;
        body.Put32(8, DeadInterval);
        body.Put32(12, Designated.Value);
        body.Put32(16, Backup.Value);
        for (var i = 0; i < Neighbors.Count; i++)
            body.Put32(FixedSize + (4 * i), Neighbors[i].Value);
    }

    internal static Hello? Read(ReadOnlySpan<byte> body) =>
        ReadItems(body, FixedSize, 4, bytes => new RouterId(bytes.U32(0))) is { } neighbors
            ? new(
                new(body.U32(0)), body.U16(4), (OspfOptions)body[6], body[7], body.U32(8), new(body.U32(12)), new(body.U32(16)), neighbors)
            : null;
}
