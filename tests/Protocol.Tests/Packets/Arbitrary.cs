using CsCheck;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Packets;

/// <summary>Generators of well-formed packets and LSAs.</summary>
internal static class Arbitrary
{
    public static readonly LsaType[] V2Types = [.. Enum.GetValues<LsaType>().Where(type => type < LsaType.Unknown)];
    public static readonly Gen<LsaType> V2Type = Gen.Int[0, V2Types.Length - 1].Select(index => V2Types[index]);

    public static readonly Gen<uint> Word = Gen.UInt.Uniform;
    public static readonly Gen<Ipv4Address> Address = Word.Select(value => new Ipv4Address(value));
    public static readonly Gen<RouterId> Router = Word.Select(value => new RouterId(value));
    public static readonly Gen<OspfOptions> Options = Gen.Byte.Select(value => (OspfOptions)value);
    public static readonly Gen<LsaSequence> Sequence =
        Word.Where(value => value != 0x80000000).Select(value => new LsaSequence((int)value));

    public static readonly Gen<LsaKey> Key =
        Gen.Select(V2Type, Address, Router, (type, id, router) => new LsaKey(type, id, router));

    public static readonly Gen<LsaHeader> Header = Gen.Select(
        Key, Sequence, Gen.UShort[0, LsaHeader.MaxAge], Gen.UShort, Gen.UShort, Options,
        (key, sequence, age, checksum, length, options) => new LsaHeader(key, sequence, age, checksum, length, options));

    public static readonly Gen<RouterLink> Link = Gen.Select(
        Gen.Enum<RouterLinkType>(), Address, Address, Gen.UShort, (type, id, data, cost) => new RouterLink(type, id, data, cost));

    public static readonly Gen<uint> Metric = Gen.UInt[0, Lsa.Unreachable];

    public static readonly Gen<Lsa> AnyLsa =
        from named in Key
        let key = named.Type == LsaType.Router ? LsaKey.OfRouter(named.Advertiser) : named
        from lsa in Gen.Select(Options, Sequence, BodyOf(key.Type), (options, sequence, body) => Lsa.Create(key, options, sequence, body))
        from age in Gen.Int[0, LsaHeader.MaxAge]
        select lsa.AgedBy(age);

    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int cases = 300)
    {
        var random = new PCG(stream: 1, seed: 7474);
        for (var i = 0; i < cases; i++)
            property(generator.Generate(random, null, out _));
    }

    public static Gen<PacketBody> Body(PacketType type) => type switch
    {
        PacketType.Hello => Gen.Select(
            Address, Gen.UShort, Options, Gen.Byte, Word, Address, Address, ListOf(Router),
            PacketBody (mask, hello, options, priority, dead, designated, backup, neighbors) =>
                new Hello(mask, hello, options, priority, dead, designated, backup, neighbors)),
        PacketType.DatabaseDescription => Gen.Select(
            Gen.UShort, Options, Gen.Byte[0, 7], Word, ListOf(Header),
            PacketBody (mtu, options, bits, sequence, headers) =>
                new DatabaseDescription(mtu, options, (DescriptionBits)bits, sequence, headers)),
        PacketType.LinkStateRequest => ListOf(Key).Select(PacketBody (keys) => new LinkStateRequest(keys)),
        PacketType.LinkStateUpdate => ListOf(AnyLsa).Select(PacketBody (lsas) => new LinkStateUpdate(lsas)),
        _ => ListOf(Header).Select(PacketBody (headers) => new LinkStateAck(headers)),
    };

    public static byte[] Bytes(this Lsa lsa)
    {
        var bytes = new byte[lsa.Length];
        lsa.Write(bytes);
        return bytes;
    }

    private static Gen<ValueList<T>> ListOf<T>(Gen<T> item) => item.Array[0, 6].Select(items => items.ToValueList());

    private static Gen<byte[]> BodyOf(LsaType type) => type switch
    {
        LsaType.Router => Gen.Select(Gen.Byte, Link.Array[0, 8], (bits, links) => RouterLsa.Body((RouterBits)bits, links)),
        LsaType.Network => Gen.Select(Address, Router.Array[1, 8], (mask, routers) => NetworkLsa.Body(mask, routers)),
        LsaType.Summary or LsaType.AsbrSummary => Gen.Select(Address, Metric, SummaryLsa.Body),
        LsaType.External or LsaType.Nssa => Gen.Select(Address, Gen.Bool, Metric, Address, Word, ExternalLsa.Body),
        _ => Gen.Int[0, 10].SelectMany(words => Gen.Byte.Array[4 * words]),
    };
}
