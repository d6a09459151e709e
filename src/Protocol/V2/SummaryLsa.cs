using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.V2;

/// <summary>RFC 2328 A.4.4: types 3 and 4.</summary>
public readonly struct SummaryLsa(Lsa lsa)
{
    public Ipv4Address Mask => new(lsa.Body.U32(0));

    public Prefix? Prefix => Values.Prefix.FromMask(new(lsa.Key.Id.Value), Mask);

    public uint Metric => lsa.Body.U32(4) & Lsa.Unreachable;

    public static byte[] Body(Ipv4Address mask, uint metric)
    {
        var body = new byte[8];
        body.Put32(0, mask.Value);
        body.Put32(4, Math.Min(metric, Lsa.Unreachable));
        return body;
    }

    internal static bool IsWellFormed(Lsa lsa) => lsa.Body.Length >= 8;
}
