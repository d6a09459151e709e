using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Routers;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routing;

/// <summary>
/// A border router of the backbone, a normal area and an NSSA, with a cable into each. Behind each cable are four routers, which say
/// anything about few prefixes, and at times that their area carries a virtual link.
/// </summary>
public class PartialCalculationTests
{
    private const string Configuration = """
        router-id: 10.255.0.3
        authentication: {mode: none}
        rfc1583-compatibility: COMPATIBLE
        areas:
          0: {interfaces: {eth0: {type: ptp}}}
          1: {interfaces: {eth1: {type: ptp}}, ranges: [{prefix: 10.9.0.0/23}]}
          2: {interfaces: {eth2: {type: ptp}}, type: nssa, translator: always, external-ranges: [{prefix: 172.16.0.0/16}]}
        """;

    private static readonly Prefix[] Networks =
        [.. ((string[])["10.9.0.0/23", "10.9.0.0/24", "10.9.1.0/24", "10.9.2.0/24"]).Select(Prefix.Parse)];
    private static readonly Prefix[] Externals =
        [Networks[3], .. ((string[])["0.0.0.0/0", "172.16.0.0/16", "172.16.1.0/24", "172.17.0.0/24"]).Select(Prefix.Parse)];

    [Fact]
    public void After_each_random_change_routes_kernel_and_own_lsas_equal_those_of_a_router_that_starts_from_the_database()
    {
        HashSet<RouteType> seen = [];
        for (var seed = 0; seed < 20; seed++)
        {
            var (random, text) = (new Random(seed), Configuration.Replace("COMPATIBLE", seed % 2 == 0 ? "true" : "false"));
            var running = Start(text);
            for (var step = 0; step < 60; step++)
            {
                for (var changes = step == 0 ? 60 : random.Next(1, 4); changes > 0; changes--)
                    Change(running, random, mayChangeTopology: step % 10 == 0);
                running.Run(30);

                var fresh = Start(text);
                foreach (var (scope, lsa) in running.Router.Database(running.Now).Where(held => !IsOwn(running, held.Lsa)))
                    fresh.Hear($"eth{scope.Area?.Value ?? 0}", lsa);
                fresh.Run(30);

                Assert.Equal(State(fresh), State(running));
                seen.UnionWith(running.Router.Routes.Select(route => route.Type));
            }
        }

        Assert.Equal([RouteType.Static], Enum.GetValues<RouteType>().Except(seen));
    }

    [Fact]
    public void Summaries_and_externals_cause_no_full_calculation()
    {
        var (bench, random) = (Start(Configuration.Replace("COMPATIBLE", "false")), new Random(1));
        for (var i = 0; i < 60; i++)
            Change(bench, random, mayChangeTopology: true);
        bench.Run();
        var (calculations, routes) = (bench.Router.FullCalculations, bench.Router.Routes.ToList());

        for (var i = 0; i < 60; i++)
            Change(bench, random, mayChangeTopology: false);
        bench.Run();

        Assert.NotEqual(routes, bench.Router.Routes);
        Assert.Equal(calculations, bench.Router.FullCalculations);
    }

    private static bool IsOwn(Bench bench, Lsa lsa) => lsa.Key.Advertiser == bench.Router.Configuration.RouterId;

    /// <summary>Router 0 of an area is the neighbor, and the others are in every area.</summary>
    private static RouterId Id(int area, int router) => new(0x0AFF_0000u + (uint)(router == 0 ? 100 + area : 2 * router));

    private static Bench Start(string configuration)
    {
        var bench = new Bench(configuration);
        bench.SetLinks("default", [.. Enumerable.Range(0, 3).Select(area => Bench.Device($"eth{area}", $"10.0.{area}.1/24"))]);
        for (var area = 0; area < 3; area++)
            bench.Adjoin($"eth{area}", Id(area, 0), $"10.0.{area}.2");
        return bench;
    }

    private static string[] State(Bench bench) =>
    [
        .. bench.Router.Routes.Select(route => route.ToString()),
        .. bench.Kernel().Routes.Select(route => $"kernel {route}").Order(),
        .. bench.Router.Database(bench.Now).Where(held => IsOwn(bench, held.Lsa) && !held.Lsa.IsMaxAge)
            .Select(held => $"{held.Scope} {held.Lsa.Key.Type} {LsaDetails.Of(held.Lsa)}").Order(),
    ];

    private static void Change(Bench bench, Random random, bool mayChangeTopology)
    {
        T Pick<T>(params T[] items) => items[random.Next(items.Length)];
        var (area, router) = (random.Next(3), random.Next(4));
        var (by, metric) = (Id(area, router), Pick(1u, 1u, 11u, 21u, Lsa.Unreachable));
        var (network, external) = (Pick(Networks), Pick(Externals));
        var forwarding = Pick(Ipv4Address.Any, new(network.Address.ToIpv4().Value + 9), Ipv4Address.Parse($"10.0.{area}.9"));
        var (key, body) = random.Next(mayChangeTopology ? 6 : 3) switch
        {
            0 => (new LsaKey(LsaType.Summary, network.Address.ToIpv4(), by), SummaryLsa.Body(network.Mask, metric)),
            < 3 => (new(area == 2 ? LsaType.Nssa : LsaType.External, external.Address.ToIpv4(), by),
                ExternalLsa.Body(external.Mask, Pick(true, false), metric, forwarding, Pick(0u, 7u))),
            3 when area < 2 =>
                (new(LsaType.AsbrSummary, new(Id(random.Next(3), random.Next(4)).Value), by), SummaryLsa.Body(default, metric)),
            _ => (LsaKey.OfRouter(by), RouterLsa.Body(
                (RouterBits)Pick(1, 2, 3, 3, 3, 7),
                [
                    .. Enumerable.Range(0, 4).Where(_ => random.Next(5) > 0)
                        .Select(other => other == router ? bench.Router.Configuration.RouterId : Id(area, other))
                        .Select(other => new RouterLink(RouterLinkType.PointToPoint, new(other.Value), default, Pick<ushort>(10, 20))),
                    .. Networks.Where(_ => random.Next(12) == 0).Select(stub => RouterLink.Stub(stub, 1)),
                ])),
        };
        var lsa =
            bench.Hear($"eth{area}", key, body, key.Type == LsaType.Nssa ? Pick(OspfOptions.None, OspfOptions.Nssa, OspfOptions.Nssa) : 0);
        if (random.Next(6) == 0)
            bench.Hear($"eth{area}", lsa.AgedBy(LsaHeader.MaxAge));
    }
}
