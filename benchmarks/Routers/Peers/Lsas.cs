using Pawl.Protocol.V2;

namespace Pawl.Benchmarks.Peers;

internal static class Lsas
{
    /// <summary>Host routes in 100.64.0.0/10, which lead nowhere outside a benchmark's namespaces.</summary>
    public static Ipv4Address Destination(int number) => new(0x6440_0000 + (uint)number);

    public static RouterLink To(RouterId router, ushort cost) => new(RouterLinkType.PointToPoint, new(router.Value), new(1), cost);

    public static RouterId InGrid(int number) => new(0x0C00_0001 + (uint)number);

    /// <summary>The links of one router in a grid of so many: to those around it, and to its own destination.</summary>
    public static IEnumerable<RouterLink> Grid(int number, int count)
    {
        const int Width = 50;
        int[] around = [number - Width, number + Width, number % Width > 0 ? number - 1 : -1, (number + 1) % Width > 0 ? number + 1 : -1];
        return around.Where(other => other >= 0 && other < count)
            .Select(other => To(InGrid(other), (ushort)(1 + ((number + other) % 7))))
            .Append(new(RouterLinkType.Stub, Destination(number), new(uint.MaxValue), 1));
    }

    public static Lsa Router(RouterId id, IReadOnlyList<RouterLink> links, int instance = 0, RouterBits bits = RouterBits.None) =>
        Lsa.Create(LsaKey.OfRouter(id), OspfOptions.External, new(LsaSequence.Initial.Value + instance), RouterLsa.Body(bits, links));

    public static Lsa External(RouterId advertiser, int number) => Lsa.Create(
        new(LsaType.External, Destination(number), advertiser),
        OspfOptions.External,
        LsaSequence.Initial,
        ExternalLsa.Body(new(uint.MaxValue), type2: true, metric: 20));
}
