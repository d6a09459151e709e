namespace Pawl.Interop.Tests.Areas;

public sealed class OriginationTests : InteropTest
{
    private const string Prefix = "172.20.1.0/24";

    [Fact]
    public async Task Static_connected_and_default_routes_reach_bird_and_frr_and_filters_change_live()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, other, gateway) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3), await Bed.Node(4));
        var (lan, outside) = (await Bed.Lan(1, near, far, other, gateway), await Testbed.Link(2, near, gateway));
        await near.Ip($"address add 192.168.7.1/24 dev {outside.Name}", "address add fd00:c0:a8:7::1/64 dev eth2");
        External[] statics =
            [new(Prefix, Type: 1, Metric: 30, lan.Address(gateway), Tag: 7), new("172.20.2.0/24", Gateway: outside.Address(gateway))];
        Policy Redistributing(string connected, string uninstalled) => new()
        {
            Externals = statics,
            ForPawl = new
            {
                DefaultRoute = new { Always = true, Metric = 3 },
                Redistribute = new { Connected = new { Metric = 9, Filter = Each(connected, it => new { Permit = it }) } },
                Kernel = new { Filter = Each(uninstalled, it => new { Deny = it }) },
            },
        };
        IEnumerable<object> Each(string prefix, Func<string, object> rule) => near.InEachFamily(prefix).Select(rule);
        var bird = await Bird.Start(far, lan.Ospf());
        await Frr.Start(other, lan.Ospf());
        var pawl = await new PawlRouter(near).Write(Redistributing("192.168.0.0/16", far.Loopback), lan.Ospf()).Start();

        await LearnedRoute.Appears(bird, Prefix, "external-1", 40);
        await LearnedRoute.Appears(bird, "192.168.7.0/24", "external-2", 9);
        await LearnedRoute.Appears(bird, "0.0.0.0/0", "external-2", 3);
        foreach (var family in near.Families)
        {
            Assert.Contains("OSPF.tag: 0x00000007", await bird.Ask($"show route all {family.Twin(Prefix)}"));
            await far.Learns(family, Prefix, family.Twin(lan.Address(gateway)));
            await near.Learns(family, statics[1].Prefix, family.Twin(outside.Address(gateway)));
        }

        // Under OSPFv3, FRR 8.4 sends to the boundary router whatever the forwarding address.
        await other.Learns(IpFamily.Ipv4, Prefix, lan.Address(gateway));
        await other.Learns(statics[1].Prefix, lan.Address(near));
        await near.Learns(other.Loopback);
        await LearnedRoute.Appears(pawl, far.Loopback, "intra-area", 10);
        Assert.DoesNotContain(await near.Routes(), route => near.InEachFamily(far.Loopback).Contains(route.Prefix));
        Assert.DoesNotContain(await other.Routes(), route => near.InEachFamily(outside.Subnet).Contains(route.Prefix));

        await pawl.Apply(Redistributing("10.0.0.0/8", other.Loopback), lan.Ospf());
        await Task.WhenAll(
            other.Learns(outside.Subnet), other.Forgets("192.168.7.0/24"), near.Learns(far.Loopback), near.Forgets(other.Loopback));

        await near.Ip($"link set {outside.Name} down");
        await Task.WhenAll(other.Forgets(outside.Subnet), other.Forgets(statics[1].Prefix));
    }

    [Fact]
    public async Task Traffic_avoids_a_stub_router_and_rfc_1583_compatibility_changes_the_exit()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, left, right, far) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3), await Bed.Node(4));
        var (backbone, branch) = (await Testbed.Link(1, near, left), await Testbed.Link(2, near, right));
        var (onward, detour) = (await Testbed.Link(3, left, far), await Testbed.Link(4, near, far));
        OspfInterface[] own = [backbone.Ospf(), branch.Ospf() with { Area = "0.0.0.1", Cost = 50 }, detour.Ospf() with { Cost = 100 }];
        OspfInterface[] ofLeft = [backbone.Ospf(), onward.Ospf() with { Cost = 200 }];
        var exporting = new Policy { Externals = [new(Prefix, Type: 1)] };
        var bird = await Bird.Start(left, exporting, ofLeft);
        await Bird.Start(right, exporting, own[1]);
        await Bird.Start(far, onward.Ospf(), detour.Ospf());
        var pawl = await PawlRouter.Start(near, own);
        await left.Learns(far.Loopback, backbone.Address(near));
        await near.Learns(Prefix, branch.Address(right));

        await pawl.Apply(new Policy { Rfc1583 = true, IsStubRouter = true }, own);
        await near.Learns(IpFamily.Ipv4, Prefix, backbone.Address(left));
        await left.Learns(far.Loopback, onward.Address(far));

        // RFC 5340 has no such setting.
        await near.Learns(IpFamily.Ipv6, Prefix, branch.LinkLocal(right));
        await left.Pings(near);

        ofLeft[1] = onward.Ospf();
        await bird.Configure(exporting, ofLeft);
        await near.Learns(far.Loopback, backbone.Address(left));
        await bird.Configure(exporting with { IsStubRouter = true }, ofLeft);
        await near.Learns(far.Loopback, detour.Address(far));
    }
}
