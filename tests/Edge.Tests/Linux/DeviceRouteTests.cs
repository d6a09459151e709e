namespace Pawl.Edge.Tests.Linux;

public abstract class DeviceRouteTests(IpFamily family) : TableFixture(family)
{
    [Fact]
    public async Task A_next_hop_with_no_gateway_leads_onto_its_link_is_adopted_and_returns_with_the_link()
    {
        var onLink = A with { Address = IpAddress.None };
        await Apply([Group(1, onLink)], [Route(P1, 1)]);
        var way = Host.Show("route get 172.16.1.9")[0];
        Assert.Equal(("a", null, null), ((string?)way["dev"], (string?)way["gateway"], Table.Trouble));
        var (routes, nexthops) = (Host.Routes(), Host.NexthopIds());

        await StartAnotherProcess();
        await Apply([Group(7, onLink)], [Route(P1, 7)], restart: true, sweep: true);
        Assert.Equal(nexthops, Host.NexthopIds());

        Host.Ip("link set dev a down", "link set dev a up");
        await RoutesBecome([.. routes]);
    }

    public sealed class Ipv4() : DeviceRouteTests(IpFamily.Ipv4);

    public sealed class Ipv6() : DeviceRouteTests(IpFamily.Ipv6);
}
