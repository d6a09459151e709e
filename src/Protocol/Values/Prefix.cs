using System.Globalization;
using System.Numerics;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>A network of either family. Its host bits are always zero. Prefixes sort by address, then by length.</summary>
[JsonConverter(typeof(TextValueConverter<Prefix>))]
public readonly record struct Prefix : ITextValue<Prefix>, IComparable<Prefix>
{
    public Prefix(IpAddress address, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, (uint)address.Width, nameof(length));
        Length = (byte)length;
        Address = address.Family == IpFamily.Ipv4
            ? new((uint)address.Bits & MaskOf(length))
            : new(IpFamily.Ipv6, length == 0 ? 0 : address.Bits & (UInt128.MaxValue << (128 - length)));
    }

    public IpAddress Address { get; }

    public byte Length { get; }

    public IpFamily Family => Address.Family;

    public bool IsHost => Length == Address.Width;

    /// <summary>As OSPFv2 writes the length. IPv6 has no masks, and gives 0.0.0.0.</summary>
    public Ipv4Address Mask => new(Family == IpFamily.Ipv4 ? MaskOf(Length) : 0);

    /// <summary>
    /// False inside 0/8, 127/8 and 224/3, and inside ::/64, fe80::/10 and ff00::/8. No route for those is installed or advertised.
    /// </summary>
    public bool IsRoutable => Family == IpFamily.Ipv4
        ? (uint)Address.Bits >> 24 is var first && first is not (127 or >= 224) && !(Length >= 8 && first == 0)
        : !Address.IsMulticast && !Address.IsIpv6LinkLocal && !(Length >= 64 && Address.Bits >> 64 == 0);

    /// <summary>Inside 169.254/16 (RFC 3927 §2.7) or fe80::/10, which mean something else on each link.</summary>
    public bool IsLinkLocal => Family == IpFamily.Ipv4 ? Length >= 16 && Address.Bits >> 16 == 0xA9FE : Address.IsIpv6LinkLocal;

    public static bool operator <(Prefix a, Prefix b) => a.CompareTo(b) < 0;

    public static bool operator >(Prefix a, Prefix b) => a.CompareTo(b) > 0;

    public static bool operator <=(Prefix a, Prefix b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Prefix a, Prefix b) => a.CompareTo(b) >= 0;

    /// <summary>0.0.0.0/0 or ::/0.</summary>
    public static Prefix Default(IpFamily family) => new(new(family, 0), 0);

    public static Prefix Host(IpAddress address) => new(address, address.Width);

    /// <summary>Null if the mask's bits are not contiguous.</summary>
    public static Prefix? FromMask(Ipv4Address address, Ipv4Address mask) =>
        BitOperations.PopCount(mask.Value) is var length && MaskOf(length) == mask.Value ? new(address, length) : null;

    public static Prefix Parse(string text) => TextValue.Parse<Prefix>(text);

    public static bool TryParse(ReadOnlySpan<char> text, out Prefix value) =>
        TryParse(text, out var address, out value) && address == value.Address;

    /// <summary>Reads an address with host bits, as in <c>10.0.1.2/24</c>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out IpAddress address, out Prefix network)
    {
        address = default;
        network = default;
        var slash = text.IndexOf('/');
        if (slash < 0 || !IpAddress.TryParse(text[..slash], out address)
            || !byte.TryParse(text[(slash + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var length)
            || length > address.Width)
            return false;
        network = new(address, length);
        return true;
    }

    public bool Contains(IpAddress address) => address.Family == Family && new Prefix(address, Length).Address == Address;

    /// <summary>As a filter: whether the other lies in this prefix or, if this is a single address, holds it.</summary>
    public bool Selects(Prefix other) => IsHost ? other.Contains(Address) : other.Length >= Length && Contains(other.Address);

    public int CompareTo(Prefix other) => Address.CompareTo(other.Address) is not 0 and var order ? order : Length - other.Length;

    public override int GetHashCode() => HashCode.Combine(Address, Length);

    public override string ToString() => $"{Address}/{Length}";

    private static uint MaskOf(int length) => (uint)(0xFFFFFFFF_00000000 >> length);
}
