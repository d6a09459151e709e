using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.4.10: the prefixes of a router or of a transit network.</summary>
public readonly struct IntraAreaPrefixLsa(Lsa lsa)
{
    /// <summary>As many of the longest as leave room, in the largest IP packet, for every header and the longest digest.</summary>
    public const int MaxPrefixes = 3250;

    private const int FixedSize = 12;

    /// <summary>The router-LSA or network-LSA that the prefixes belong to.</summary>
    public LsaKey Referenced => lsa.Format.KeyIn(lsa.Body);

    public int Count => lsa.Body.U16(0);

    public List<PrefixField> Prefixes => PrefixField.ReadAll(lsa.Body[FixedSize..], lsa.Protocol.Family);

    public static byte[] Body(LsaKey referenced, IReadOnlyCollection<PrefixField> prefixes)
    {
        var body = PrefixField.After(FixedSize, prefixes);
        RoutingProtocol.Ospfv3.Dialect.Lsas.WriteRequest(referenced, body);
        body.Put16(0, prefixes.Count);
        return body;
    }

    internal static bool IsWellFormed(Lsa lsa) => lsa.Body.Length >= FixedSize && PrefixField.Fill(lsa.Body[FixedSize..], lsa.Body.U16(0));
}
