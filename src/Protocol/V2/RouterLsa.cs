using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.V2;

/// <summary>RFC 2328 A.4.2.</summary>
public readonly struct RouterLsa(Lsa lsa)
{
    /// <summary>As many links as leave room, in the largest IP packet, for every header and the longest digest.</summary>
    public const int MaxLinks = 5440;
    public const int LargestBody = 4 + (MaxLinks * LinkSize);

    private const int LinkSize = 12;

    public RouterBits Bits => (RouterBits)lsa.Body[0];

    public LinkEnumerator Links => new(lsa.Body[4..], lsa.Body.U16(2));

    public static byte[] Body(RouterBits bits, IReadOnlyList<RouterLink> links)
    {
        var body = new byte[4 + (links.Count * LinkSize)];
        body[0] = (byte)bits;
        body.Put16(2, links.Count);
        for (var i = 0; i < links.Count; i++)
        {
            var link = body.AsSpan(4 + (i * LinkSize));
            link.Put32(0, links[i].Id.Value);
            link.Put32(4, links[i].Data.Value);
            link[8] = (byte)links[i].Type;
            link.Put16(10, links[i].Cost);
        }

        return body;
    }

    internal static bool IsWellFormed(Lsa lsa)
    {
        var body = lsa.Body;
        if (body.Length < 4 || lsa.Key != LsaKey.OfRouter(lsa.Key.Advertiser))
            return false;

        var at = 4;
        for (int left = body.U16(2); left > 0; left--)
        {
            if (at + LinkSize > body.Length)
                return false;
            at += SizeWithTos(body[at..]);
        }

        return at == body.Length;
    }

    private static int SizeWithTos(ReadOnlySpan<byte> link) => LinkSize + (4 * link[9]);

    public ref struct LinkEnumerator(ReadOnlySpan<byte> links, int count)
    {
        private ReadOnlySpan<byte> _rest = links;
        private int _left = count;

        public RouterLink Current { get; private set; }

        public readonly LinkEnumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            if (_left <= 0)
                return false;
            _left--;
            Current = new((RouterLinkType)_rest[8], new(_rest.U32(0)), new(_rest.U32(4)), _rest.U16(10));
            _rest = _rest[SizeWithTos(_rest)..];
            return true;
        }
    }
}
