using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Configuration;

namespace Pawl.Protocol.Tests.Routers;

/// <summary>Which area and settings a link gets from <c>networks</c>, <c>defaults</c> and <c>reference-bandwidth</c>.</summary>
public class LinkChoiceTests
{
    private const string Head = "router-id: 10.255.0.1\nauthentication: {mode: none}\n";

    [Fact]
    public void An_entry_wins_over_networks_and_the_narrowest_network_chooses_the_area()
    {
        const string Text = """
            defaults: {hello-interval: 2, cost: 7}
            interfaces: {"eth*": {priority: 9}, eth1: {cost: 5}}
            areas:
              0: {networks: [10.0.0.0/8], interfaces: {"wg*": {cost: 99}}}
              1: {networks: [10.1.0.0/16], defaults: {hello-interval: 1}}
            """;

        Assert.Equal("0.0.0.0 cost 7 hello 2 priority 9", Describe(Text, Device("eth0", "10.0.0.1/24")));
        Assert.Equal("0.0.0.1 cost 5 hello 1 priority 1", Describe(Text, Device("eth1", "10.1.0.1/24")));
        Assert.Equal("0.0.0.1 cost 7 hello 1 priority 1", Describe(Text, Device("br0", "10.1.0.1/8")));
        Assert.Equal("0.0.0.0 cost 99 hello 2 priority 1", Describe(Text, Device("wg0", "10.1.0.1/24")));
        Assert.Equal("", Describe(Text, Device("eth1", "192.0.2.1/24")));
    }

    [Fact]
    public void Only_the_addresses_in_networks_are_advertised_each_in_its_area_and_the_others_are_connected()
    {
        var bench = new Bench(Head + """
            redistribute: {connected: {}}
            areas:
              0: {networks: [10.0.0.0/16, 10.255.0.1/32, 127.0.0.0/8], stub-networks: [{prefix: 198.51.100.0/24, cost: 3}]}
              1: {networks: [10.1.0.0/16]}
            """);
        bench.SetLinks(
            "default",
            Device("lo", "127.0.0.1/8", "10.255.0.1/32", "10.1.255.1/32", "10.254.0.1/32"),
            Device("eth0", "192.0.2.1/24", "10.0.0.1/24"));
        bench.Run();

        Assert.Equal(
            [
                "10.0.0.0/24 0.0.0.0 10", "10.1.255.1/32 0.0.0.1 0", "10.255.0.1/32 0.0.0.0 0", "198.51.100.0/24 0.0.0.0 3",
            ],
            bench.Router.Routes.Select(route => $"{route.Prefix} {route.Area} {route.Cost}"));
        Assert.Equal(["10.254.0.1/32, type 2, metric 20", "192.0.2.0/24, type 2, metric 20"], bench.Own(LsaType.External));
        Assert.Equal("10.0.0.1/24", $"{bench.Router.Interfaces.Single(it => it.Plan.Spec is not null).Plan.Spec!.Identity.Address}");
        Assert.Empty(bench.Kernel().Routes);
    }

    [Fact]
    public void The_configured_address_chooses_the_area_that_ospf_runs_in() => Assert.StartsWith(
        "0.0.0.1 ",
        Describe(
            "interfaces: {eth0: {address: 10.1.0.1}}\nareas: {0: {networks: 10.0.0.0/16}, 1: {networks: 10.1.0.0/16}}",
            Device("eth0", "10.0.0.1/24", "10.1.0.1/24")));

    [Fact]
    public void No_edge_installs_a_route_to_a_stub_network()
    {
        var bench = new Bench(Head + """
            edges: {west: {fabric-address: 192.168.0.1}, east: {fabric-address: 192.168.0.2}}
            areas: {0: {networks: 10.0.0.0/8, stub-networks: [{prefix: 198.51.100.0/24}]}}
            """);
        bench.SetLinks("west", Device("eth0", "10.0.0.1/24"), Device("eth9", "192.168.0.1/24"));
        bench.SetLinks("east", Device("eth9", "192.168.0.2/24"));
        bench.Run();

        Assert.Equal([Prefix.Parse("10.0.0.0/24")], bench.Kernel("east").Routes.Keys);
    }

    [Fact]
    public void A_link_joins_and_leaves_as_its_address_comes_and_goes()
    {
        var bench = new Bench(Head + "areas: {0: {networks: 10.0.0.0/16}}");
        string? Missing() => MissingLinks.On(EdgeName.Default, bench.Router.Links[EdgeName.Default], bench.Router.Configuration)?.Message;

        bench.SetLinks("default", Device("eth0", "10.0.0.1/24"));
        Assert.Equal((1, null), (bench.Router.Interfaces.Count(), Missing()));

        bench.SetLinks("default", Device("eth0", "10.9.0.1/24"));
        Assert.Empty(bench.Router.Interfaces);
        Assert.StartsWith("This host has no link in `10.0.0.0/16`. It has addresses on eth0.", Missing());
    }

    [Theory]
    [InlineData("networks: [10.0.0.0/8]", "ospfv2 ospfv3")]
    [InlineData("networks: [10.0.0.0/8, 2001:db8:9::/48]", "ospfv2")]
    [InlineData("networks: [2001:db8::/32]", "ospfv2 ospfv3")]
    [InlineData("networks: [10.0.0.0/8], interfaces: {'e*': {protocols: ospfv3}}", "ospfv3")]
    [InlineData("ospfv2: {networks: [10.0.0.0/8]}", "ospfv2")]
    [InlineData("ospfv2: {networks: [10.0.0.0/8]}, interfaces: {eth0: {protocols: ospfv3}}", "ospfv2 ospfv3")]
    public void Networks_choose_a_link_for_each_protocol_whose_family_they_do_not_rule_out(string area, string running)
    {
        var router = Sample.Read($"{Head}protocols: [ospfv2, ospfv3]\nareas: {{0: {{{area}}}}}").Clean();
        ValueList<LinkAddress> ipv6 = [LinkAddress.Parse("fe80::1/64"), LinkAddress.Parse("2001:db8::1/64")];
        var link = Device("eth0", "10.0.0.1/24") with { Ipv6Addresses = ipv6 };

        var chosen = router.Protocols().Where(protocol => LinkChoice.For(router.For(protocol), EdgeName.Default, link) is [{ } only]
            && only.Link.AddressesOf(protocol.Family) == link.AddressesOf(protocol.Family));

        Assert.Equal(running, string.Join(' ', chosen.Select(protocol => protocol.Name())));
    }

    [Theory]
    [InlineData("", 10_000u, 10)]
    [InlineData("", 40_000u, 3)]
    [InlineData("", 400_000u, 1)]
    [InlineData("", 1u, 65535)]
    [InlineData("", 0u, 10)]
    [InlineData("bandwidth: 2.5Gbit/s", 10_000u, 40)]
    [InlineData("cost: 4", 1000u, 4)]
    public void The_cost_is_the_reference_bandwidth_over_the_speed(string settings, uint megabits, int cost) => Assert.StartsWith(
        $"0.0.0.0 cost {cost} ",
        Describe(
            $"reference-bandwidth: 100G\nareas: {{0: {{interfaces: {{eth0: {{{settings}}}}}}}}}",
            Device("eth0") with { Megabits = megabits }));

    [Fact]
    public void The_nearest_default_wins_key_by_key_and_none_reaches_a_virtual_link()
    {
        var router = Sample.Read(Head + """
            protocols: [ospfv2, ospfv3]
            defaults: {cost: 1, priority: 1, hello-interval: 1, ospfv3: {cost: 2, priority: 2}}
            areas:
              1:
                defaults: {priority: 3}
                interfaces: {eth0: {description: to core-2}, eth1: {cost: 4}}
                virtual-links: {10.255.0.9: }
            """).Clean();

        Assert.Equal(
            [(1, 3, "to core-2"), (2, 3, "to core-2"), (4, 3, null), (4, 3, null)],
            router.Areas[0].Interfaces.Select(rule => ((int)rule.Settings.Cost, (int)rule.Settings.Priority, rule.Settings.Description)));
        Assert.All(router.Areas[0].VirtualLinks, link => Assert.Equal(10, link.Settings.HelloInterval));
    }

    [Theory]
    [InlineData("{}", "{passive: true}", "10.1.0.1/32 0, 10.2.0.1/32 0, 10.3.0.0/24 10, 10.4.0.1/32 10")]
    [InlineData("{host-cost: 3}", "{loopback: true, host-cost: 1}", "10.1.0.1/32 3, 10.2.0.1/32 3, 10.3.0.1/32 1, 10.4.0.1/32 1")]
    [InlineData("{loopback: false, host-cost: 0}", "{host-cost: 0}", "10.1.0.0/24 10, 10.2.0.1/32 0, 10.3.0.0/24 10, 10.4.0.1/32 0")]
    [InlineData("{loopback: false, cost: 7}", "{ignore: true}", "10.1.0.0/24 7, 10.2.0.1/32 7")]
    public void Any_link_can_advertise_addresses_or_subnets_at_a_cost_of_its_own(string lo, string dummy, string routes)
    {
        var bench = new Bench(Head + $"areas: {{0: {{interfaces: {{lo: {lo}, dummy0: {dummy}, '*': {{}}}}}}}}");
        bench.SetLinks("default", Device("lo", "10.1.0.1/24", "10.2.0.1/32"), Device("dummy0", "10.3.0.1/24", "10.4.0.1/32"));
        bench.Run();

        Assert.Equal(routes, string.Join(", ", bench.Router.Routes.Select(route => $"{route.Prefix} {route.Cost}")));
    }

    [Fact]
    public void The_settings_for_one_protocols_networks_need_not_suit_the_others()
    {
        var router = Sample.Read(Head + """
            protocols: [ospfv2, ospfv3]
            interfaces: {eth0: {authentication: {mode: simple, password: sesame}}}
            areas: {0: {ospfv2: {networks: 10.0.0.0/8}, interfaces: {eth0: {protocols: ospfv3}}}}
            """).Clean();

        Assert.Equal([RoutingProtocol.Ospfv2, RoutingProtocol.Ospfv3], router.Protocols());
    }

    [Fact]
    public void An_ignored_link_is_chosen_by_no_network_and_is_not_missed()
    {
        const string Text = "interfaces: {eth1: {ignore: true}}\nareas: {0: {networks: 10.0.0.0/8, interfaces: {eth9: {ignore: true}}}}";
        var link = Device("eth0", "10.0.0.1/24");

        Assert.Equal("0.0.0.0 cost 10 hello 10 priority 1", Describe(Text, link));
        Assert.Equal("", Describe(Text, link with { Name = "eth1" }));
        Assert.Equal("", Describe(Text, link with { Name = "eth9" }));
        Assert.Null(MissingLinks.On(EdgeName.Default, [link], Sample.Read(Head + Text).Clean()));
    }

    [Theory]
    [InlineData(false, NetworkType.Broadcast)]
    [InlineData(true, NetworkType.PointToPoint)]
    public void The_type_auto_follows_the_device(bool isTunnel, NetworkType type)
    {
        const string Text = Head + "areas: {0: {interfaces: {wg0: {type: auto}}}}";
        var link = Device("wg0", "10.0.0.1/24") with { IsPointToPoint = isTunnel };

        Assert.Equal(type, Assert.Single(LinkChoice.For(Sample.Read(Text).Clean(), EdgeName.Default, link)).Settings.Type);
        Assert.Equal(["`type: auto`"], FirstRelease.CannotRead(Text));
    }

    private static Link Device(string name, params string[] addresses) =>
        new(name, 2, 1500, true, name == "lo", [.. addresses.Select(LinkAddress.Parse)]);

    private static string Describe(string text, Link link) => string.Concat(LinkChoice
        .For(Sample.Read(Head + text).Clean(), EdgeName.Default, link)
        .Select(it => $"{it.Area} cost {it.Settings.Cost} hello {it.Settings.HelloInterval} priority {it.Settings.Priority}"));
}
