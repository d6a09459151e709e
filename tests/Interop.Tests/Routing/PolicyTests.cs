namespace Pawl.Interop.Tests.Routing;

public sealed class PolicyTests : InteropTest
{
    [Fact]
    public async Task Networks_filters_summaries_and_static_routes_give_bird_and_the_kernel_what_the_file_says()
    {
        var (near, far, link) = await Pair();
        var outside = await Bed.Node(3);
        var uplink = await Bed.Lan(2, near, outside);
        var gateway = uplink.Address(outside);
        await near.Ip($"route add 172.16.1.0/24 via {gateway} proto bgp");
        await near.Ip($"route add 172.16.2.0/24 via {gateway} proto dhcp");
        await near.Ip($"route add 172.17.1.0/24 via {gateway} proto static");
        var ospf = link.Ospf();
        var bird = await Bird.Start(far, [ospf], [new("172.20.1.0/24"), new("172.20.2.0/24", Tag: 9)]);
        var pawl = new PawlRouter(near);
        File.WriteAllText(pawl.Configuration, $$$"""
            router-id: {{{near.Id}}}
            reference-bandwidth: 400G
            kernel: {filter: [{deny: any, tag: 9}]}
            static-routes:
              - {prefix: 172.20.1.0/24, via: {{{gateway}}}, distance: 200, advertise: false}
              - {prefix: 172.21.0.0/16, device: {{{uplink.Name}}}, advertise: false}
            redistribute:
              kernel:
                filter:
                  - {deny: any, protocol: [dhcp, ra]}
                  - {permit: 172.16.0.0/12, protocol: bgp, set: {metric: 50, metric-type: 1, tag: 7}}
                  - {permit: any, link: {{{uplink.Name}}}}
              summaries: [{prefix: 172.17.0.0/16}]
            areas:
              0:
                networks: [{{{link.Address(near)}}}/32, {{{near.Loopback}}}]
                defaults: {type: point-to-point, hello-interval: 1, dead-interval: {{{ospf.Dead}}}, authentication: {mode: none}}
            """);
        await pawl.Start();

        await near.Learns("172.20.1.0/24", link.Address(far));
        await LearnedRoute.Appears(bird, "172.16.1.0/24", "external-1", 60);
        await LearnedRoute.Appears(bird, "172.17.0.0/16", "external-2", 20);
        await far.Learns(near.Loopback, link.Address(near));
        Assert.Equal("", await far.Ip("route show 172.16.2.0/24", "route show 172.17.1.0/24", $"route show {uplink.Address(near)}/24"));
        Assert.Equal(40u, (await pawl.Route(far.Loopback))?.Cost);
        Assert.Matches($@"^172.21.0.9 dev {uplink.Name} ", await near.Ip("route get 172.21.0.9"));
        Assert.Equal("", await near.Ip("route show 172.20.2.0/24"));
        Assert.Contains("Rule 1 of `kernel.filter` refuses", (await pawl.Command("show", "route", "172.20.2.1", "--explain")).Output);
        Assert.Contains("Rule 1 of `redistribute.kernel.filter`", (await pawl.Command("show", "route", "172.16.2.1", "--explain")).Output);

        await near.Ip($"route replace 172.16.2.0/24 via {gateway} proto bgp");
        await LearnedRoute.Appears(bird, "172.16.2.0/24", "external-1", 60);
        await bird.Configure([ospf], []);
        await near.Learns("172.20.1.0/24", gateway);
    }
}
