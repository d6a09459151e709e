using Google.Protobuf;

namespace Pawl.Transport.Wire;

/// <summary>An address takes one of two fields: a number if it is IPv4, as in release 0.1.0, and bytes if it is IPv6.</summary>
internal static class AddressMapping
{
    private const int Ipv6Size = 16;

    public static uint Ipv4Field(this IpAddress address) => address.Family == IpFamily.Ipv4 ? address.ToIpv4().Value : 0;

    public static ByteString Ipv6Field(this IpAddress address) =>
        address.Family == IpFamily.Ipv6 ? PacketMapping.Write(address.ToBytes()) : ByteString.Empty;

    public static IEnumerable<uint> Ipv4Column(this IEnumerable<IpAddress> addresses) =>
        addresses.Where(address => address.Family == IpFamily.Ipv4).Select(Ipv4Field);

    public static ByteString Ipv6Column(this IEnumerable<IpAddress> addresses)
    {
        List<IpAddress> ipv6 = [.. addresses.Where(address => address.Family == IpFamily.Ipv6)];
        var bytes = new byte[ipv6.Count * Ipv6Size];
        for (var i = 0; i < ipv6.Count; i++)
            ipv6[i].Write(bytes.AsSpan(i * Ipv6Size));
        return PacketMapping.Write(bytes);
    }

    public static IpAddress Read(uint ipv4, ByteString ipv6) => ipv6.IsEmpty ? new(ipv4) : ReadIpv6(ipv6);

    public static IpAddress ReadIpv6(ByteString bytes)
    {
        Checked.Require(bytes.Length == Ipv6Size, "an IPv6 address that is not 16 bytes long");
        return IpAddress.Read(bytes.Span);
    }

    /// <summary>A column has addresses of one family.</summary>
    public static IpAddress[] ReadColumn(IReadOnlyList<uint> ipv4, ByteString ipv6)
    {
        Checked.Require(ipv6.Length % Ipv6Size == 0 && (ipv6.IsEmpty || ipv4.Count == 0), "a column of addresses that is cut or mixed");
        var addresses = new IpAddress[ipv4.Count + (ipv6.Length / Ipv6Size)];
        for (var i = 0; i < addresses.Length; i++)
            addresses[i] = ipv6.IsEmpty ? new(ipv4[i]) : IpAddress.Read(ipv6.Span.Slice(i * Ipv6Size, Ipv6Size));
        return addresses;
    }
}
