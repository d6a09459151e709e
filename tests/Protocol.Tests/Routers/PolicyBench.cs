using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routers;

/// <summary>The router 10.255.0.5, with the links eth0 to eth3. Link N has the index N + 10 and the address 10.0.N.1/24.</summary>
internal static class PolicyBench
{
    /// <summary>OSPF runs on the LAN eth0, and on the cables eth1 and eth2.</summary>
    public const string OneArea = "areas: {0: {interfaces: {eth0: {}, eth1: {type: ptp}, eth2: {type: ptp}}}}\n";

    public const string Head = "router-id: 10.255.0.5\nauthentication: {mode: none}\n";

    public static Bench Start(string settings)
    {
        var bench = new Bench(Head + settings);
        bench.Plug();
        return bench;
    }

    public static void Plug(this Bench bench, params int[] down) => bench.SetLinks(
        "default",
        [.. Enumerable.Range(0, 4).Select(n =>
            new Link($"eth{n}", n + 10, 1500, !down.Contains(n), false, [LinkAddress.Parse($"10.0.{n}.1/24")]))]);

    public static HostRoute Via(string prefix, byte protocol, int link) =>
        new(Prefix.Parse(prefix), new(protocol, link + 10, Ipv4Address.Parse($"10.0.{link}.9")));

    public static void SetKernel(this Bench bench, params HostRoute[] routes) => bench.Router.SetKernelRoutes(EdgeName.Default, routes);

    /// <summary>Makes 10.255.0.<paramref name="router"/> the Full neighbor on a cable, as a boundary router with these networks.</summary>
    public static void Meet(this Bench bench, int link, int router, params string[] stubs)
    {
        bench.Adjoin($"eth{link}", Id(router), $"10.0.{link}.2");
        RouterLink back = new(RouterLinkType.PointToPoint, Ipv4Address.Parse("10.255.0.5"), default, 10);
        var links = stubs.Select(stub => RouterLink.Stub(Prefix.Parse(stub), 1)).Prepend(back);
        bench.Hear($"eth{link}", LsaKey.OfRouter(Id(router)), RouterLsa.Body(RouterBits.AsBoundary, [.. links]));
    }

    public static void HearExternal(
        this Bench bench, int link, int router, string text, uint metric = 20, uint tag = 0, Ipv4Address forwarding = default)
    {
        var prefix = Prefix.Parse(text);
        var key = new LsaKey(LsaType.External, prefix.Address.ToIpv4(), Id(router));
        bench.Hear($"eth{link}", key, ExternalLsa.Body(prefix.Mask, true, metric, forwarding, tag));
    }

    public static List<string> Installed(this Bench bench)
    {
        bench.Run();
        return [.. bench.Kernel().Routes.OrderBy(route => route.Key)
            .Select(route => string.Join(' ', route.Value.Select(hop => $"{hop.Address}%{hop.Interface}").Prepend($"{route.Key}")))];
    }

    private static RouterId Id(int router) => RouterId.Parse($"10.255.0.{router}");
}
