namespace Pawl.Benchmarks.Peers;

internal static class Lsas
{
    /// <summary>Host routes in 100.64.0.0/10, which lead nowhere outside a benchmark's namespaces.</summary>
    public static Ipv4Address Destination(int number) => new(0x6440_0000 + (uint)number);

    public static RouterLink To(RouterId router, ushort cost) => new(RouterLinkType.PointToPoint, new(router.Value), new(1), cost);

    public static Lsa Router(RouterId id, IReadOnlyList<RouterLink> links, int instance = 0, RouterBits bits = RouterBits.None) =>
        Lsa.Create(LsaKey.OfRouter(id), OspfOptions.External, new(LsaSequence.Initial.Value + instance), RouterLsa.Body(bits, links));

    public static Lsa External(RouterId advertiser, int number) => Lsa.Create(
        new(LsaType.External, Destination(number), advertiser),
        OspfOptions.External,
        LsaSequence.Initial,
        ExternalLsa.Body(new(uint.MaxValue), type2: true, metric: 20));
}
