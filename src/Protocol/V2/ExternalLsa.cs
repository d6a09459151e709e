using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V2;

/// <summary>RFC 2328 A.4.5, and RFC 3101's type 7, which has the same form.</summary>
public readonly struct ExternalLsa(Lsa lsa)
{
    /// <summary>RFC 3101 appendix A: the P-bit of an LSA is the N-bit of a Hello.</summary>
    public const OspfOptions PropagateBit = OspfOptions.Nssa;

    private const int TagOffset = 12;
    private const uint Type2Bit = 0x8000_0000;

    /// <summary>For type 7: its NSSA's translator is to pass it on.</summary>
    public bool Propagates => (lsa.Options & PropagateBit) != 0;

    public Ipv4Address Mask => new(lsa.Body.U32(0));

    public Prefix? Prefix => Values.Prefix.FromMask(new(lsa.Key.Id.Value), Mask);

    public bool IsType2 => (lsa.Body.U32(4) & Type2Bit) != 0;

    public uint Metric => lsa.Body.U32(4) & Lsa.Unreachable;

    public Ipv4Address ForwardingAddress => new(lsa.Body.U32(8));

    public uint Tag => lsa.Body.U32(TagOffset);

    public static byte[] Body(Ipv4Address mask, bool type2, uint metric, Ipv4Address forwardingAddress = default, uint tag = 0)
    {
        var body = new byte[16];
        body.Put32(0, mask.Value);
        body.Put32(4, Math.Min(metric, Lsa.Unreachable) | (type2 ? Type2Bit : 0));
        body.Put32(8, forwardingAddress.Value);
        body.Put32(TagOffset, tag);
        return body;
    }

    internal static bool IsWellFormed(Lsa lsa) => lsa.Body.Length >= 16 && (lsa.Body.Length - 4) % 12 == 0;
}
