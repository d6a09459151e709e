using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

public enum IpFamily : byte
{
    [JsonStringEnumMemberName("IPv4")]
    Ipv4,
    [JsonStringEnumMemberName("IPv6")]
    Ipv6,
}

/// <summary>An address of either family. IPv4 sorts before IPv6.</summary>
[JsonConverter(typeof(TextValueConverter<IpAddress>))]
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct IpAddress : ITextValue<IpAddress>, IComparable<IpAddress>
{
    /// <summary>No address, in either family. It is written 0.0.0.0.</summary>
    public static readonly IpAddress None;

    private static readonly SearchValues<char> Ipv6Characters = SearchValues.Create("0123456789abcdefABCDEF:.");

    private readonly ulong _high;
    private readonly ulong _low;

    public IpAddress(uint ipv4) => _low = ipv4;

    /// <param name="bits">An IPv4 address takes the lowest 32.</param>
    public IpAddress(IpFamily family, UInt128 bits)
    {
        Family = family;
        _high = family == IpFamily.Ipv6 ? (ulong)(bits >> 64) : 0;
        _low = family == IpFamily.Ipv6 ? (ulong)bits : (uint)bits;
    }

    public IpFamily Family { get; }

    public UInt128 Bits => new(_high, _low);

    /// <summary>32 or 128 bits.</summary>
    public int Width => Family == IpFamily.Ipv6 ? 128 : 32;

    /// <summary>0.0.0.0 or <c>::</c>.</summary>
    public bool IsUnspecified => (_high | _low) == 0;

    public bool IsMulticast => Family == IpFamily.Ipv6 ? _high >> 56 == 0xFF : _low >> 28 == 0xE;

    public bool IsLoopback => Family == IpFamily.Ipv6 ? _high == 0 && _low == 1 : _low >> 24 == 127;

    /// <summary>Inside fe80::/10.</summary>
    public bool IsIpv6LinkLocal => _high >> 54 == 0xFE80 >> 6;

    public static implicit operator IpAddress(Ipv4Address address) => new(address.Value);

    public static bool operator <(IpAddress a, IpAddress b) => a.CompareTo(b) < 0;

    public static bool operator >(IpAddress a, IpAddress b) => a.CompareTo(b) > 0;

    public static bool operator <=(IpAddress a, IpAddress b) => a.CompareTo(b) <= 0;

    public static bool operator >=(IpAddress a, IpAddress b) => a.CompareTo(b) >= 0;

    /// <param name="bytes">4 or 16, in network order.</param>
    public static IpAddress Read(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 4 ? new(bytes.U32(0)) : new(IpFamily.Ipv6, BinaryPrimitives.ReadUInt128BigEndian(bytes));

    public static IpAddress Parse(string text) => TextValue.Parse<IpAddress>(text);

    /// <summary>Takes no brackets, port or zone.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out IpAddress value)
    {
        var isIpv4 = Ipv4Address.TryParse(text, out var ipv4);
        value = ipv4;
        if (isIpv4 || !text.Contains(':') || text.ContainsAnyExcept(Ipv6Characters) || !IPAddress.TryParse(text, out var parsed))
            return isIpv4;
        value = Read(parsed.GetAddressBytes());
        return true;
    }

    /// <exception cref="InvalidOperationException">It is an IPv6 address.</exception>
    public Ipv4Address ToIpv4() =>
        Family == IpFamily.Ipv4 ? new((uint)_low) : throw new InvalidOperationException($"{this} is no IPv4 address.");

    /// <summary>Writes its 4 or 16 bytes, in network order.</summary>
    public void Write(Span<byte> bytes)
    {
        if (Family == IpFamily.Ipv6)
            BinaryPrimitives.WriteUInt128BigEndian(bytes, Bits);
        else
            bytes.Put32(0, (uint)_low);
    }

    public byte[] ToBytes()
    {
        var bytes = new byte[Width / 8];
        Write(bytes);
        return bytes;
    }

    public int CompareTo(IpAddress other) =>
        Family != other.Family ? (int)Family - (int)other.Family
        : _high != other._high ? _high.CompareTo(other._high)
        : _low.CompareTo(other._low);

    // Seeded per process, and by the word: addresses come from the network, and must not be chosen to collide.
    public override int GetHashCode() => HashCode.Combine((uint)(_high >> 32), (uint)_high, (uint)(_low >> 32), (uint)_low);

    public override string ToString() => Family == IpFamily.Ipv6 ? new IPAddress(ToBytes()).ToString() : ToIpv4().ToString();
}
