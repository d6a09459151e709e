using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.4.3.</summary>
public readonly struct V3RouterLsa(Lsa lsa)
{
    /// <summary>As many links as leave room, in the largest IP packet, for every header and the longest digest.</summary>
    public const int MaxLinks = 4080;

    private const int LinkSize = 16;

    public RouterBits Bits => (RouterBits)lsa.Body[0];

    public OspfOptions Options => V3Options.Read(lsa.Body);

    public int Count => lsa.Body.Length / LinkSize;

    public GraphLink this[int index]
    {
        get
        {
            var link = lsa.Body[(4 + (index * LinkSize))..];
            var type = (RouterLinkType)link[0];
            return new(type, new(link.U32(12), type == RouterLinkType.Transit ? link.U32(8) : 0), link.U16(2), link.U32(4), link.U32(8));
        }
    }

    public static byte[] Body(RouterBits bits, OspfOptions options, IReadOnlyList<GraphLink> links)
    {
        var body = new byte[4 + (links.Count * LinkSize)];
        V3Options.Write(body, (byte)bits, options);
        for (var i = 0; i < links.Count; i++)
        {
            var link = body.AsSpan(4 + (i * LinkSize));
            link[0] = (byte)links[i].Type;
            link.Put16(2, links[i].Cost);
            link.Put32(4, links[i].Near);
            link.Put32(8, links[i].Far);
            link.Put32(12, links[i].To.Id);
        }

        return body;
    }

    internal static bool IsWellFormed(Lsa lsa) => lsa.Body.Length % LinkSize == 4;
}
