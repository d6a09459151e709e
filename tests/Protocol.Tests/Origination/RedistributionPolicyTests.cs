using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Configuration;
using Pawl.Protocol.Tests.Routers;
using static Pawl.Protocol.Tests.Routers.PolicyBench;

namespace Pawl.Protocol.Tests.Origination;

public class RedistributionPolicyTests
{
    private const byte Static = 4;
    private const byte Dhcp = 16;
    private const byte Bgp = 186;

    private const string Rules = """
        redistribute:
          kernel:
            metric: 9
            filter:
              - {deny: any, protocol: [dhcp, ra], description: leases stay here}
              - {permit: [192.168.0.0/16, 172.16.0.0/12], protocol: bgp, set: {metric: 50, metric-type: 1, tag: 7}}
              - {permit: any, link: "eth?", max-length: 16, set: {tag: 1}}
        """;

    [Fact]
    public void The_first_rule_that_matches_decides_and_an_explanation_names_it()
    {
        var bench = Start(OneArea + Rules);
        bench.SetKernel(
            Via("172.16.1.0/24", Dhcp, 3), Via("172.16.2.0/24", Bgp, 3), Via("172.17.0.0/16", Static, 0), Via("172.18.0.0/24", Static, 3));

        Assert.Equal(["172.16.2.0/24, type 1, metric 50, tag 7", "172.17.0.0/16, type 2, metric 9, tag 1"], bench.Own(LsaType.External));
        Assert.Equal(
            ["Rule 1 of `redistribute.kernel.filter` (\"leases stay here\") refuses the kernel route."], bench.Policy("172.16.1.7/32"));
        Assert.Equal(
            new PolicyNote(
                "redistribute.kernel.filter", 2, PolicyEffect.Changed,
                "Rule 2 of `redistribute.kernel.filter` permits the kernel route, and sets metric 50, metric-type 1, tag 7."),
            Assert.Single(bench.Router.Explain(Prefix.Parse("172.16.2.0/24")).Policy));
        Assert.Equal(
            ["No rule of `redistribute.kernel.filter` permits the kernel route, so it is refused."], bench.Policy("172.18.0.0/24"));

        bench.SetKernel(Via("172.16.1.0/24", Bgp, 3), Via("172.16.2.0/24", Dhcp, 3));
        Assert.Equal(["172.16.1.0/24, type 1, metric 50, tag 7"], bench.Own(LsaType.External));
    }

    [Theory]
    [InlineData("false", 1)]
    [InlineData("true", 4)]
    [InlineData("[ospfv2]", 4)]
    [InlineData("[ospfv3]", 1)]
    public void Connected_takes_the_links_of_ospf_too_in_the_protocols_that_are_told_to(string setting, int count)
    {
        var text = $"{Head}{OneArea}redistribute: {{connected: {{ospf-links: {setting}}}}}";
        var bench = new Bench(text);
        bench.Router.Configure(Sample.Read(text).Clean().For(RoutingProtocol.Ospfv2), default);
        bench.Plug();

        Assert.Equal(count, bench.Own(LsaType.External).Count);
    }

    [Fact]
    public void A_default_route_names_its_gateway_if_told_to_and_a_static_route_unless_told_not_to()
    {
        var bench = Start(OneArea + """
            default-route: {forwarding-address: true}
            static-routes: [{prefix: 192.0.2.0/24, via: 10.0.0.8}, {prefix: 192.0.3.0/24, via: 10.0.0.8, forwarding-address: false}]
            """);
        bench.SetKernel(Via("0.0.0.0/0", Dhcp, 0));

        Assert.Equal(
            [
                "0.0.0.0/0, type 2, metric 20, via 10.0.0.9", "192.0.2.0/24, type 2, metric 20, via 10.0.0.8",
                "192.0.3.0/24, type 2, metric 20",
            ],
            bench.Own(LsaType.External));
    }

    [Fact]
    public void A_route_does_not_slip_past_a_deny_because_its_protocol_or_its_link_is_unknown()
    {
        var bench = Start(OneArea + "redistribute: {kernel: {filter: [{deny: any, protocol: dhcp}, {deny: any, link: eth9}]}}");

        bench.SetKernel(new(Prefix.Parse("172.16.1.0/24")), Via("172.16.2.0/24", Static, 7));
        Assert.Empty(bench.Own(LsaType.External));

        bench.SetLinks("default", Bench.Device("eth0", "10.0.0.1/24") with { Index = 17 });
        Assert.Equal(["172.16.2.0/24, type 2, metric 20"], bench.Own(LsaType.External));
    }

    [Fact]
    public void A_named_filter_serves_every_source_and_a_refused_source_leaves_the_prefix_to_the_next()
    {
        var bench = Start(OneArea + """
            filters:
              out: [{deny: any, tag: 666}, {permit: any, protocol: connected, link: eth3, set: {metric: 3}}, {permit: any}]
            static-routes: [{prefix: 10.0.3.0/24, tag: 666}, {prefix: 1.0.0.0/8}, {prefix: 2.0.0.0/8, metric: 2}]
            redistribute: {static: {metric: 1, filter: out}, connected: {filter: out}, announced: {filter: out}}
            """);
        bench.Router.SetAnnouncements([new(Prefix.Parse("3.0.0.0/8"), new(Tag: 666))]);

        Assert.Equal(
            ["1.0.0.0/8, type 2, metric 1", "2.0.0.0/8, type 2, metric 2", "10.0.3.0/24, type 2, metric 3"], bench.Own(LsaType.External));
        Assert.Equal(
            [
                "Rule 1 of filter out (`redistribute.static.filter`) refuses the static route.",
                "Rule 2 of filter out (`redistribute.connected.filter`) permits the connected route, and sets metric 3.",
            ],
            bench.Policy("10.0.3.0/24"));
    }

    [Fact]
    public void A_kernel_routes_gateway_is_its_forwarding_address_on_request_and_while_it_is_on_an_ospf_lan()
    {
        const string Source = "redistribute: {kernel: {forwarding-address: true}}";
        var bench = Start(OneArea + Source);
        bench.SetKernel(Via("1.0.0.0/8", Static, 0), Via("2.0.0.0/8", Static, 3));
        Assert.Equal(["1.0.0.0/8, type 2, metric 20, via 10.0.0.9", "2.0.0.0/8, type 2, metric 20"], bench.Own(LsaType.External));

        bench.Plug(down: 0);
        Assert.Equal("1.0.0.0/8, type 2, metric 20", bench.Own(LsaType.External)[0]);
    }

    [Fact]
    public void A_kernel_route_that_a_higher_router_advertises_alike_is_advertised_again_when_that_router_is_lost()
    {
        var bench = Start(OneArea + "redistribute: {kernel: {forwarding-address: true}}");
        bench.SetKernel(Via("1.0.0.0/8", Static, 0));
        bench.Meet(1, 9);
        bench.HearExternal(1, 9, "1.0.0.0/8", forwarding: Ipv4Address.Parse("10.0.0.9"));
        Assert.Empty(bench.Own(LsaType.External));

        bench.Adjoin("eth1", null);
        Assert.Single(bench.Own(LsaType.External));
    }

    [Fact]
    public void A_source_and_its_summary_that_come_in_one_change_flood_no_member_however_long_spf_waits()
    {
        const string Slow = OneArea + "timers: {spf: {initial-delay: 5s}}\n";
        var bench = Start(Slow);
        bench.SetKernel(Via("172.16.1.0/24", Static, 3));
        bench.Run(30);

        bench.Configure(Head + Slow + "redistribute: {kernel: {}, summaries: [{prefix: 172.16.0.0/12}]}");

        Assert.Equal(["172.16.0.0/12, type 2, metric 20"], bench.Own(LsaType.External));
        Assert.Equal(SelectionResult.Chosen, Assert.Single(bench.Router.Explain(Prefix.Parse("172.16.0.0/12")).Candidates).Result);
    }

    [Fact]
    public void A_summary_stands_for_the_externals_inside_it_while_there_are_any()
    {
        const string Sources = "redistribute:\n  kernel: {filter: [{permit: 172.16.1.0/24, set: {metric: 5, tag: 4}}, {permit: any}]}\n";
        var bench = Start(OneArea + Sources + """
              summaries: [{prefix: 172.16.0.0/12}, {prefix: 172.17.0.0/16, advertise: false}, {prefix: 10.9.0.0/16, tag: 8, discard: false}]
            """);
        bench.SetKernel(Via("172.16.1.0/24", Static, 3), Via("172.16.2.0/24", Static, 3), Via("10.9.1.0/24", Static, 3));
        Assert.Equal(["10.9.0.0/16, type 2, metric 20, tag 8", "172.16.0.0/12, type 2, metric 5"], bench.Own(LsaType.External));
        Assert.Equal(["172.16.0.0/12"], bench.Installed());
        Assert.Equal("172.16.0.0/12 of `redistribute.summaries` is advertised in its place.", bench.Policy("172.16.2.0/24")[^1]);

        bench.SetKernel(Via("172.16.0.0/12", Static, 3));
        Assert.Equal(["172.16.0.0/12, type 2, metric 20"], bench.Own(LsaType.External));
        Assert.Empty(bench.Installed());

        bench.SetKernel(Via("172.17.1.0/24", Static, 3));
        Assert.Empty(bench.Own(LsaType.External));
        Assert.Equal("172.17.0.0/16 of `redistribute.summaries` hides it.", bench.Policy("172.17.1.0/24")[^1]);

        bench.SetKernel(Via("172.16.2.0/24", Static, 3));
        bench.Run();
        bench.Configure(Head + OneArea + Sources);
        Assert.Equal(["172.16.2.0/24, type 2, metric 20"], bench.Own(LsaType.External));
        Assert.Empty(bench.Installed());
    }

    [Theory]
    [InlineData("", "1.0.0.0/8, type 2, metric 20, via 10.0.0.1", true)]
    [InlineData("p-bit: false", "1.0.0.0/8, type 2, metric 20", false)]
    [InlineData("forwarding-address: 10.0.1.77", "1.0.0.0/8, type 2, metric 20, via 10.0.1.77", true)]
    [InlineData("forwarding-address: 10.0.3.1", "1.0.0.0/8, type 2, metric 20, via 10.0.0.1", true)]
    public void An_nssas_own_externals_have_the_p_bit_and_forwarding_address_that_it_asks_for(string setting, string lsa, bool propagates)
    {
        var bench = Start(
            $"static-routes: [{{prefix: 1.0.0.0/8}}]\nareas: {{1: {{type: nssa, interfaces: {{eth0: , eth1: }}, {setting}}}}}");

        Assert.StartsWith(lsa, Assert.Single(bench.Own(LsaType.Nssa)));
        var own = bench.Router.Database(bench.Now).Single(held => held.Lsa.Key.Type == LsaType.Nssa).Lsa;
        var path = own.Format.PathOf(own);
        Assert.Equal((propagates, lsa.Contains("via")), (path.Propagates, path.ForwardingAddress != default));
        Assert.Equal(setting.Contains("10.0.3.1"), bench.Router.Troubles(bench.Now).Any(it => it.Message?.Contains("10.0.3.1") == true));
    }

    [Theory]
    [InlineData("", "nssa 0.0.0.0/0, type 2, metric 1")]
    [InlineData("default-type: nssa-1", "nssa 0.0.0.0/0, type 1, metric 1")]
    [InlineData("default-type: summary", "summary 0.0.0.0/0, metric 1")]
    [InlineData("default-type: nssa-2, summaries: false", "nssa 0.0.0.0/0, type 2, metric 1")]
    [InlineData("default-type: none", "")]
    public void A_border_router_gives_an_nssa_the_type_of_default_that_it_asks_for(string setting, string expected)
    {
        var bench = Start($"areas: {{0: {{interfaces: {{eth0: }}}}, 1: {{type: nssa, interfaces: {{eth1: }}, {setting}}}}}");

        Assert.Equal(expected, string.Concat(
            from type in new[] { LsaType.Summary, LsaType.Nssa }
            from lsa in bench.Own(type, area: 1)
            where lsa.StartsWith("0.0.0.0/0", StringComparison.Ordinal)
            select $"{type.Name()} {lsa}"));
    }
}
