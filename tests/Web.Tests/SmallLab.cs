using System.Globalization;

namespace Pawl.Web.Tests;

/// <summary>Eight routers, in which no link is the only way to anything.</summary>
public sealed class SmallLab() : SharedLab(Network())
{
    /// <summary>The test before may only just have mended a link.</summary>
    internal static Task IsWhole(Browser browser) => Wait.Until(
        async () => (All: (await browser.Drawn("edge")).Length, Odd: (await browser.Drawn(".one-way, .cut, .broken, .unreachable")).Length),
        links => links == (11, 0));

    private static string Network()
    {
        static string In(int days) => DateTime.UtcNow.AddDays(days).ToString("yyyy-MM-dd'T'00:00:00'Z'", CultureInfo.InvariantCulture);
        return $$$"""
            key-chains:
              backbone:
                - {id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab-1, send-until: {{{In(40)}}}, accept-until: {{{In(50)}}} }
                - {id: 2, algorithm: hmac-sha-256, secret: only-for-this-lab-2, accept-from: {{{In(20)}}}, send-from: {{{In(30)}}} }
            authentication: {mode: extended, key-chain: backbone}
            routers:
              lisbon:
                router-id: 10.255.0.1
                areas: &areas
                  0:
                    interfaces:
                      lo: {passive: true}
                      eth*: {type: point-to-point, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
                      far*: {type: point-to-point, cost: 15, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
                      lan*: {hello-interval: 1, dead-interval: 4, retransmit-interval: 1}
              madrid: {router-id: 10.255.0.2, areas: *areas}
              paris: {router-id: 10.255.0.3, areas: *areas}
              london: {router-id: 10.255.0.4, areas: *areas}
              dublin: {router-id: 10.255.0.5, areas: *areas}
              berlin: {router-id: 10.255.0.6, areas: *areas}
              milan: {router-id: 10.255.0.7, areas: *areas}
              vienna: {router-id: 10.255.0.8, areas: *areas, static-routes: [{prefix: 192.0.2.0/24, blackhole: true}]}
            links:
              lisbon-madrid: {lisbon/eth0: 10.0.1.1/24, madrid/eth0: 10.0.1.2/24}
              lisbon-dublin: {lisbon/far0: 10.0.2.1/24, dublin/far0: 10.0.2.5/24}
              dublin-london: {dublin/eth0: 10.0.3.5/24, london/eth0: 10.0.3.4/24}
              london-paris: {london/eth1: 10.0.4.4/24, paris/eth0: 10.0.4.3/24}
              madrid-paris: {madrid/eth1: 10.0.5.2/24, paris/eth1: 10.0.5.3/24}
              madrid-milan: {madrid/far0: 10.0.6.2/24, milan/far0: 10.0.6.7/24}
              berlin-vienna: {berlin/eth0: 10.0.7.6/24, vienna/eth0: 10.0.7.8/24}
              exchange: {paris/lan0: 10.0.20.3/24, berlin/lan0: 10.0.20.6/24, milan/lan0: 10.0.20.7/24, vienna/lan0: 10.0.20.8/24}
            """;
    }
}

[CollectionDefinition(nameof(SmallLab))]
public sealed class InSmallLab : ICollectionFixture<SmallLab>;
