using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.2: the 24 bits of options, which share a word with a byte before them.</summary>
public static class V3Options
{
    private static readonly (uint Bit, OspfOptions Option)[] Bits =
    [
        (0x001, OspfOptions.V6), (0x002, OspfOptions.External), (0x008, OspfOptions.Nssa), (0x010, OspfOptions.Router),
        (0x020, OspfOptions.DemandCircuit), (0x100, OspfOptions.AddressFamilies), (0x200, OspfOptions.LinkLocalSignaling),
        (0x400, OspfOptions.AuthenticationTrailer),
    ];

    /// <summary>What an instance says of itself, beside its area's type (RFC 5340 §4.4.3.1, RFC 5838 §2.2).</summary>
    public static OspfOptions Of(RoutingProtocol protocol) =>
        OspfOptions.Router | OspfOptions.AddressFamilies | (protocol.Family == IpFamily.Ipv6 ? OspfOptions.V6 : OspfOptions.None);

    /// <param name="word">The options are its last three bytes.</param>
    public static OspfOptions Read(ReadOnlySpan<byte> word)
    {
        var wire = word.U32(0);
        var options = OspfOptions.None;
        foreach (var (bit, option) in Bits)
            options |= (wire & bit) != 0 ? option : OspfOptions.None;
        return options;
    }

    public static void Write(Span<byte> word, byte first, OspfOptions options)
    {
        var wire = (uint)first << 24;
        foreach (var (bit, option) in Bits)
            wire |= (options & option) != 0 ? bit : 0;
        word.Put32(0, wire);
    }
}
