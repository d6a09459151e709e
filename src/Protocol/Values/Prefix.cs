using System.Globalization;
using System.Numerics;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>A network. Its host bits are always zero.</summary>
[JsonConverter(typeof(TextValueConverter<Prefix>))]
public readonly record struct Prefix : ITextValue<Prefix>
{
    public Prefix(Ipv4Address address, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, 32u, nameof(length));
        Length = (byte)length;
        Address = new(address.Value & Mask.Value);
    }

    public Ipv4Address Address { get; }

    public byte Length { get; }

    public Ipv4Address Mask => new((uint)(0xFFFFFFFF_00000000 >> Length));

    /// <summary>Sorts by address, then by length.</summary>
    public ulong Order => ((ulong)Address.Value << 8) | Length;

    /// <summary>False inside 0/8, 127/8 and 224/3, for which no route is installed or advertised.</summary>
    public bool IsRoutable => !Address.IsLoopback && Address.Value < 0xE000_0000 && !(Length >= 8 && Address.Value >> 24 == 0);

    /// <summary>Inside 169.254/16, which means something else on each link (RFC 3927 §2.7).</summary>
    public bool IsLinkLocal => Length >= 16 && Address.Value >> 16 == 0xA9FE;

    /// <summary>Null if the mask's bits are not contiguous.</summary>
    public static Prefix? FromMask(Ipv4Address address, Ipv4Address mask)
    {
        var prefix = new Prefix(address, BitOperations.PopCount(mask.Value));
        return prefix.Mask == mask ? prefix : null;
    }

    public static Prefix Parse(string text) => TextValue.Parse<Prefix>(text);

    public static bool TryParse(ReadOnlySpan<char> text, out Prefix value) =>
        TryParse(text, out var address, out value) && address == value.Address;

    /// <summary>Reads an address with host bits, as in <c>10.0.1.2/24</c>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Ipv4Address address, out Prefix network)
    {
        address = default;
        network = default;
        var slash = text.IndexOf('/');
        if (slash < 0 || !Ipv4Address.TryParse(text[..slash], out address)
            || !byte.TryParse(text[(slash + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var length) || length > 32)
            return false;
        network = new(address, length);
        return true;
    }

    public bool Contains(Ipv4Address address) => (address.Value & Mask.Value) == Address.Value;

    // Seeded per process: prefixes come from the network, and must not be chosen to collide.
    public override int GetHashCode() => HashCode.Combine(Address.Value, Length);

    public override string ToString() => $"{Address}/{Length}";
}
