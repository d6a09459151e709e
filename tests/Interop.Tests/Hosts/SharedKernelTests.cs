namespace Pawl.Interop.Tests.Hosts;

public sealed class SharedKernelTests : InteropTest
{
    private const string Far = "198.51.100.0/24";

    [Fact]
    public async Task A_connected_route_wins_whatever_its_metric_and_pawls_stands_in_while_the_link_is_down()
    {
        const string Lan = "192.168.7.0/24";
        var (near, far, link) = await Pair();
        var outside = await Testbed.Link(2, near, await Bed.Node(3));
        await near.Readdress(outside, "192.168.7.1/24 metric 425");
        await Bird.Start(far, [link.Ospf()], [new(Lan), new(Far)]);
        var pawl = await PawlRouter.Start(near, link.Ospf());

        await near.Learns(Far);
        var row = (await pawl.Route(Lan))!;
        Assert.Contains("dev eth2", await near.Ip("route get 192.168.7.9"));
        Assert.False(row.Installed);
        Assert.Contains("connected route wins", row.Hint);

        await near.Ip("link set eth2 down");
        await near.Learns(Lan, link.Address(far));
        await near.Ip("link set eth2 up");
        await Wait.Until(() => near.Ip("route get 192.168.7.9"), route => route.Contains("dev eth2"));
    }

    [Fact]
    public async Task A_kernel_route_that_can_never_be_routed_is_not_redistributed()
    {
        var (near, far, link) = await Pair();
        string[] unroutable = ["169.254.0.0/16", "169.254.169.254/32", "224.0.0.0/4", "0.1.0.0/16", "240.0.0.0/4"];
        await near.Ip([.. unroutable.Append(Far).Select(prefix => $"route add {prefix} dev eth1 metric 1000")]);
        var bird = await Bird.Start(far, link.Ospf());

        await new PawlRouter(near).Write(new Policy { ForPawl = new { Redistribute = new { Kernel = new { } } } }, link.Ospf()).Start();

        await far.Learns(Far);
        Assert.Single((await bird.Ask("show ospf lsadb global")).Split('\n'), line => line.Contains(" 0005 "));
    }

    [Fact]
    public async Task A_router_that_always_advertises_a_default_follows_its_neighbors_until_it_has_one_of_its_own()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, [link.Ospf()], [new("0.0.0.0/0")]);
        var policy = new Policy { ForPawl = new { DefaultRoute = new { Always = true, Metric = 500 } } };
        await new PawlRouter(near).Write(policy, link.Ospf()).Start();

        await near.Learns("0.0.0.0/0", link.Address(far));
        await Wait.Until(bird.ExternalAdvertisers, advertisers => advertisers.Contains(near.Id));

        await near.Ip("route add default via 10.0.1.9 metric 1024");
        await Wait.Until(near.OspfRoutes, routes => routes.All(route => route.Prefix != "0.0.0.0/0"));
    }

    [Fact]
    public async Task Under_another_protocol_number_frrs_bgp_resolves_and_redistributes_pawls_routes()
    {
        var (near, far, link) = await Pair();
        var second = await Testbed.Link(2, near, far);
        OspfInterface[] links = [link.Ospf(), second.Ospf()];
        await Bird.Start(far, links, [new(Far)]);
        var frr = await Frr.StartOnly(near, "bgpd", $"""
            router bgp 65001
             bgp router-id {near.Id}
             neighbor {far.Id} remote-as 65001
             address-family ipv4 unicast
              redistribute kernel

            """);
        var pawl = await PawlRouter.Start(near, links);
        await near.Learns(Far, link.Address(far), second.Address(far));
        var policy = new Policy { ForPawl = new { Kernel = new { Protocol = 89 } } };
        var monitor = near.Start("ip", "monitor", "route");

        await pawl.Apply(policy, links);

        await Wait.Until(() => frr.Ask("show bgp ipv4 unicast", "bgpd"), table => table.Contains($"*> {Far}"));
        await Wait.Until(() => frr.Ask("show bgp nexthop", "bgpd"), nexthops => nexthops.Contains($"{far.Id} valid"));
        await Wait.Until(() => near.Ip("nexthop show protocol 188"), left => left == "");
        Assert.Equal("89", (await near.Routes()).Single(route => route.Prefix == Far).Protocol);
        Assert.DoesNotContain("Deleted", monitor.Log.Split('\n').First(line => line.Contains(Far)));

        // Zebra follows a change of path, and does not undo it.
        await pawl.Apply(policy, links[0] with { Cost = 50 }, links[1]);
        await Wait.Until(
            () => frr.Ask($"show ip route {Far}", "zebra"), route => route.Contains("via eth2") && !route.Contains("via eth1"));
        await near.Learns(Far, second.Address(far));

        // It would write back, for good, each object that Pawl deleted. So a path that returns gets the groups that it had.
        var objects = await near.Ip("nexthop show protocol 89");
        await pawl.Apply(policy, links);
        await near.Learns(Far, link.Address(far), second.Address(far));
        await Wait.Until(() => frr.Ask($"show ip route {Far}", "zebra"), route => route.Contains("via eth1"));
        Assert.Equal(objects, await near.Ip("nexthop show protocol 89"));
        Assert.DoesNotMatch(@"id 3\d{9} .*proto zebra", await near.Ip("nexthop show"));

        // A successor finds the routes of a dead Pawl under whichever number they have.
        await pawl.Stop(Signal.Kill);
        await pawl.Write(links).Start();
        await Wait.Until(near.Routes, routes => routes.Where(route => route.Prefix == Far).ToList() is [{ Protocol: "ospf" }]);
    }

    [Fact]
    public async Task The_hosts_own_traffic_leaves_from_the_source_address_and_routes_outlive_that_address()
    {
        const string Source = "192.0.2.1";
        var (near, far, link) = await Pair();
        await near.Ip($"address add {Source}/32 dev lo");
        await Bird.Start(far, link.Ospf());
        var policy = new Policy { ForPawl = new { Kernel = new { SourceAddress = Source } } };
        var pawl = await new PawlRouter(near).Write(policy, link.Ospf()).Start();

        await LeavesFrom(Source);
        await near.Ip($"address delete {Source}/32 dev lo");
        await LeavesFrom("10.0.1.1");
        Assert.Contains(Source, (await pawl.Raises("address-missing")).Message);
        await near.Ip($"address add {Source}/32 dev lo");
        await LeavesFrom(Source);
        await pawl.Clears("address-missing");

        Task LeavesFrom(string address) =>
            Wait.Until(() => near.Try("ip", "route", "get", far.Id), route => route.Output.Contains($"src {address} "));
    }

    [Fact]
    public async Task A_route_that_is_hidden_displacing_or_filtered_says_so_and_the_advised_filter_works()
    {
        var (near, far, link) = await Pair();
        await near.Ip("route add default via 10.0.1.9 proto dhcp metric 1024");
        await Bird.Start(far, [link.Ospf()], [new("0.0.0.0/0"), new(Far)]);
        var pawl = await PawlRouter.Start(near, link.Ospf());

        var displaced = await pawl.Raises("route-displaced");
        Assert.Contains("via 10.0.1.9 proto dhcp metric 1024", displaced.Message);
        Assert.Contains("{filter: [{deny: 0.0.0.0/0, max-length: 0}]}", displaced.Message);
        Assert.True((await pawl.Route(Far))!.Installed);

        await near.Ip($"route add {Far} via 10.0.1.9 proto static metric 20");
        Assert.Contains(Far, (await pawl.Raises("route-hidden")).Message);
        Assert.True(await pawl.Route(Far) is { Installed: false, Hint: { } hint } && hint.Contains("proto static metric 20"));

        await near.Ip($"route delete {Far} metric 20");
        await pawl.Apply(
            new Policy { ForPawl = new { Kernel = new { Filter = new[] { new { Deny = "0.0.0.0/0", MaxLength = 0 } } } } }, link.Ospf());
        await Wait.Until(pawl.Alarms, alarms => alarms.Length == 0);
        Assert.Equal((true, false), ((await pawl.Route(Far))!.Installed, (await pawl.Route("0.0.0.0/0"))!.Installed));
    }
}
