namespace Pawl.Cli.Tests.Inspection;

/// <summary>Puts IP and link headers before a packet.</summary>
internal static class Frames
{
    public const int ToHost = 0;
    public const int Multicast = 2;
    public const int Outgoing = 4;

    private static readonly byte[] Mac = [2, 0, 0, 0, 0, 1];

    public static byte[] Ip(byte[] payload, string source = "192.0.2.1", byte protocol = 89, byte[]? options = null)
    {
        byte[] header = [0, 0xC0, 0, 0, 0, 0, 0, 0, 1, protocol, 0, 0, 0, 0, 0, 0, 224, 0, 0, 5, .. options ?? []];
        header[0] = (byte)(0x40 | (header.Length / 4));
        header.AsSpan().Put16(2, header.Length + payload.Length);
        header.AsSpan().Put32(12, Packets.Address(source).Value);
        return [.. header, .. payload];
    }

    public static byte[] Fragment(byte[] payload, Range part, int id = 1)
    {
        var (offset, length) = part.GetOffsetAndLength(payload.Length);
        var flags = offset + length < payload.Length ? 0x2000 : 0;
        return Ip(payload[part]).With(4, [.. Word(id), .. Word(flags | (offset / 8))]);
    }

    public static byte[] Ipv6(byte[] payload, byte next = 89, string source = "fe80::1", string destination = "ff02::5") =>
    [
        0x6C, 0, 0, 0, .. Word(payload.Length), next, 1, .. IpAddress.Parse(source).ToBytes(), .. IpAddress.Parse(destination).ToBytes(),
        .. payload,
    ];

    public static byte[] Ipv6Fragment(byte[] payload, Range part, byte next = 89, byte id = 1)
    {
        var (offset, length) = part.GetOffsetAndLength(payload.Length);
        return Ipv6([next, 0, .. Word(offset | (offset + length < payload.Length ? 1 : 0)), id, 0, 0, 0, .. payload[part]], next: 44);
    }

    /// <summary>A header of hop-by-hop or destination options that holds only padding.</summary>
    public static byte[] Options(byte[] payload, byte next = 89) => [next, 0, 1, 4, 0, 0, 0, 0, .. payload];

    /// <summary>IPsec's Authentication Header, with a check value of 12 bytes.</summary>
    public static byte[] Ah(byte[] payload) => [89, 4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, .. new byte[12], .. payload];

    /// <summary>A segment routing header with one segment left.</summary>
    public static byte[] Routed(byte[] payload, string last) => [89, 2, 4, 1, 0, 0, 0, 0, .. IpAddress.Parse(last).ToBytes(), .. payload];

    public static byte[] Ethernet(byte[] payload, int etherType = 0x0800, params (int Protocol, int Vlan)[] tags) =>
    [
        1, 0, 0x5E, 0, 0, 5, .. Mac, .. tags.SelectMany(tag => Word(tag.Protocol).Concat(Word(tag.Vlan))), .. Word(etherType), .. payload,
    ];

    public static byte[] Cooked(byte[] ip, int direction = Multicast) => [.. Word(direction), 0, 1, 0, 6, .. Mac, 0, 0, 8, 0, .. ip];

    public static byte[] Cooked2(byte[] ip, byte ifindex = 2, byte direction = Multicast) =>
        [8, 0, 0, 0, 0, 0, 0, ifindex, 0, 1, direction, 6, .. Mac, 0, 0, .. ip];

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];
}
