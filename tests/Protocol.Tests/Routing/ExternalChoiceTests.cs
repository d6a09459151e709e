using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Routers;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routing;

/// <summary>A router with the neighbors 10.255.0.2 on eth1 and 10.255.0.3 on eth2, and 10.255.0.4 behind the first.</summary>
public class ExternalChoiceTests
{
    private static readonly Prefix Far = Prefix.Parse("192.0.2.0/24");

    private Bench _bench = null!;

    [Theory]
    [InlineData(true, true, 3)]
    [InlineData(true, false, 2)]
    [InlineData(false, false, 3)]
    public void Of_functionally_equal_lsas_the_p_bit_wins_and_then_the_higher_router_id(bool lower, bool higher, uint winner)
    {
        Start("1", "type: nssa,", "");

        foreach (var (router, propagates) in new[] { (2u, lower), (3u, higher) })
        {
            // The tag of the higher router ID is the lower one, so that no other rule picks it.
            var body = ExternalLsa.Body(Far.Mask, true, 20, Ipv4Address.Parse("10.0.1.9"), tag: 10 - router);
            _bench.Hear("eth1", new(LsaType.Nssa, Far.Address.ToIpv4(), Id(router)), body,
                propagates ? ExternalLsa.PropagateBit : OspfOptions.None);
        }

        _bench.Run();
        Assert.Equal(10 - winner, _bench.Router.Routes.Single(route => route.Prefix == Far).Tag);
        var loser = Assert.Single(_bench.Router.Explain(Far).Candidates, candidate => candidate.Result != SelectionResult.Chosen);
        Assert.Equal((Id(5 - winner), SelectionResult.SameAsAnother), (loser.Advertiser, loser.Result));
    }

    [Theory]
    [InlineData(4, 100, true)]
    [InlineData(2, 10_000, true)]
    [InlineData(4, 10_000, false)]
    [InlineData(2, 500, false)]
    public void A_default_that_leads_nowhere_gives_way_to_another_only_where_traffic_cannot_come_back(uint from, uint metric, bool follows)
    {
        Start("0", "", "default-route: {always: true, metric: 500}");
        _bench.Hear("eth1", new(LsaType.External, default, Id(from)), ExternalLsa.Body(default, true, metric));

        _bench.Run();
        Assert.DoesNotContain(default, _bench.Kernel().Routes);

        // Only now does it know that the host has no default route.
        _bench.Router.SetKernelRoutes(EdgeName.Default, []);
        _bench.Run();
        Assert.Equal(follows, _bench.Kernel().Routes.ContainsKey(default));
    }

    private static RouterId Id(uint number) => new(0x0AFF_0000 + number);

    private void Start(string area, string type, string settings)
    {
        _bench = new($$"""
            router-id: 10.255.0.1
            authentication: {mode: none}
            areas: { {{area}}: { {{type}} interfaces: {eth*: {type: ptp} } } }
            {{settings}}
            """);
        _bench.SetLinks("default", Bench.Device("eth1", "10.0.1.1/24"), Bench.Device("eth2", "10.0.2.1/24"));
        _bench.Adjoin("eth1", Id(2), "10.0.1.2");
        _bench.Adjoin("eth2", Id(3), "10.0.2.3");
        Describe(2, 1, 4);
        Describe(3, 1);
        Describe(4, 2);

        void Describe(uint router, params uint[] neighbors) => _bench.Hear(
            "eth1",
            LsaKey.OfRouter(Id(router)),
            RouterLsa.Body(RouterBits.AsBoundary, [.. neighbors.Select(LinkTo)]));

        static RouterLink LinkTo(uint router) => new(RouterLinkType.PointToPoint, new(Id(router).Value), default, 10);
    }
}
