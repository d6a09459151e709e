using System.Text;

namespace Pawl.Protocol.Lsas;

/// <summary>RFC 5250, and the type-length-value bodies of the two kinds that Pawl reads. Nothing has checked such a body.</summary>
public static class OpaqueLsa
{
    public static bool IsOpaque(this LsaType type) => type is >= LsaType.OpaqueLink and <= LsaType.OpaqueAs;

    /// <summary>§3: the link state ID is a type of 8 bits and an id of 24.</summary>
    public static byte TypeOf(LsaKey key) => (byte)(key.Id.Value >> 24);

    /// <summary>The first value of a type; empty if there is none before the body ends or a length overruns it.</summary>
    internal static ReadOnlySpan<byte> Value(ReadOnlySpan<byte> tlvs, ushort type)
    {
        while (tlvs.Length >= 4 && 4 + tlvs.U16(2) <= tlvs.Length)
        {
            int length = tlvs.U16(2);
            if (tlvs.U16(0) == type)
                return tlvs.Slice(4, length);
            tlvs = tlvs[Math.Min(4 + Padded(length), tlvs.Length)..];
        }

        return [];
    }

    internal static byte[] Tlv(ushort type, ReadOnlySpan<byte> value)
    {
        var bytes = new byte[4 + Padded(value.Length)];
        bytes.Put16(0, type);
        bytes.Put16(2, value.Length);
        value.CopyTo(bytes.AsSpan(4));
        return bytes;
    }

    internal static byte[] Tlv(ushort type, uint value)
    {
        var bytes = new byte[4];
        bytes.Put32(0, value);
        return Tlv(type, bytes);
    }

    private static int Padded(int length) => (length + 3) & ~3;
}

/// <summary>RFC 3623 appendix A, and RFC 5187 §2.2, which has no address.</summary>
public readonly struct GraceLsa(Lsa lsa)
{
    private const byte OpaqueType = 3;

    /// <summary>In seconds, from the LSA's origination.</summary>
    public uint? Period => OpaqueLsa.Value(lsa.Body, 1) is { Length: 4 } value ? value.U32(0) : null;

    public RestartReason? Reason => OpaqueLsa.Value(lsa.Body, 2) is [var reason] ? (RestartReason)reason : null;

    public Ipv4Address? Address => OpaqueLsa.Value(lsa.Body, 3) is { Length: 4 } value ? new(value.U32(0)) : null;

    public static bool Is(LsaKey key) =>
        key.Type == LsaType.Grace || (key.Type == LsaType.OpaqueLink && OpaqueLsa.TypeOf(key) == OpaqueType);

    /// <summary>In OSPFv2.</summary>
    public static LsaKey KeyOf(RouterId router) => new(LsaType.OpaqueLink, new(OpaqueType << 24), router);

    public static byte[] Body(uint period, Ipv4Address? address, RestartReason reason = RestartReason.SoftwareRestart) =>
        [.. OpaqueLsa.Tlv(1, period), .. OpaqueLsa.Tlv(2, [(byte)reason]), .. address is { } own ? OpaqueLsa.Tlv(3, own.Value) : []];
}

/// <summary>RFC 3623 appendix A.</summary>
public enum RestartReason : byte
{
    Unknown = 0,
    SoftwareRestart = 1,
    SoftwareUpgrade = 2,
    Switchover = 3,
}

/// <summary>The router information LSA (RFC 7770), with the host name of RFC 5642.</summary>
public static class RouterInformation
{
    private const byte OpaqueType = 4;
    private const ushort Capabilities = 1;
    private const ushort HostName = 7;
    private const int LongestName = 255;
    private const uint CanRestart = 0x8000_0000;
    private const uint CanHelp = 0x4000_0000;
    private const uint CanBeStub = 0x2000_0000;

    /// <summary>In OSPFv2.</summary>
    public static LsaKey KeyOf(RouterId router) => new(LsaType.OpaqueArea, new(OpaqueType << 24), router);

    public static byte[] Body(string name, bool restarts, bool helps) =>
    [
        .. OpaqueLsa.Tlv(Capabilities, CanBeStub | (restarts ? CanRestart : 0) | (helps ? CanHelp : 0)),
        .. OpaqueLsa.Tlv(HostName, Encoding.ASCII.GetBytes(name)),
    ];

    /// <summary>Null for any other LSA. A name is 7-bit ASCII, and whatever else it holds, a space too, becomes <c>?</c>.</summary>
    public static string? NameIn(Lsa lsa)
    {
        if (lsa.Key.Type != LsaType.RouterInformation && (!lsa.Key.Type.IsOpaque() || OpaqueLsa.TypeOf(lsa.Key) != OpaqueType))
            return null;

        var name = OpaqueLsa.Value(lsa.Body, HostName).TrimEnd((byte)0);
        return name.Length is 0 or > LongestName ? null : string.Concat(name.ToArray().Select(c => c is > 0x20 and < 0x7F ? (char)c : '?'));
    }
}
