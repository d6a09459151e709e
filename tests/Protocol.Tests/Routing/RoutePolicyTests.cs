using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Tests.Routers;
using static Pawl.Protocol.Tests.Routers.PolicyBench;

namespace Pawl.Protocol.Tests.Routing;

public class RoutePolicyTests
{
    [Fact]
    public void The_kernels_filter_sees_a_routes_tag_type_and_link_and_follows_it_when_it_moves()
    {
        var bench = Start(OneArea + "kernel: {filter: [{deny: any, tag: 9}, {deny: any, route-type: intra-area, link: eth2}]}");
        bench.Meet(1, 1, "1.0.0.0/8");
        bench.Meet(2, 2, "2.0.0.0/8");
        bench.HearExternal(2, 2, "3.0.0.0/8");
        bench.HearExternal(2, 2, "4.0.0.0/8", tag: 9);

        Assert.Equal(["1.0.0.0/8 10.0.1.2%eth1", "3.0.0.0/8 10.0.2.2%eth2"], bench.Installed());
        Assert.Equal(
            [true, false, true, false],
            bench.Router.Routes.Take(4).Select(bench.Router.Kernels.Annotate).Select(it => it.Installed != false));
        Assert.Equal(["Rule 2 of `kernel.filter` refuses OSPF's route."], bench.Policy("2.0.0.0/8"));

        bench.Meet(1, 1, "2.0.0.0/8");
        bench.Meet(2, 2, "1.0.0.0/8");
        Assert.Equal(["2.0.0.0/8 10.0.1.2%eth1", "3.0.0.0/8 10.0.2.2%eth2"], bench.Installed());
    }

    [Fact]
    public void Max_paths_keeps_the_lowest_next_hops_and_the_next_takes_the_place_of_one_that_goes()
    {
        var bench = Start(OneArea + "max-paths: 1");
        bench.Meet(1, 1, "1.0.0.0/8");
        bench.Meet(2, 2, "1.0.0.0/8");
        Assert.Equal(["1.0.0.0/8 10.0.1.2%eth1"], bench.Installed());
        Assert.Equal(["`max-paths` keeps the lowest 1 of its 2 next hops."], bench.Policy("1.0.0.0/8"));

        bench.Configure(Head + OneArea);
        Assert.Equal(["1.0.0.0/8 10.0.1.2%eth1 10.0.2.2%eth2"], bench.Installed());

        bench.Configure(Head + OneArea + "max-paths: 1");
        bench.Adjoin("eth1", null);
        Assert.Equal(["1.0.0.0/8 10.0.2.2%eth2"], bench.Installed());
    }

    [Fact]
    public void A_summary_must_pass_the_filter_of_the_area_that_it_leaves_and_of_the_one_that_it_enters()
    {
        var bench = Start("""
            areas:
              0: {interfaces: {eth0: }, import-filter: [{deny: 2.0.0.0/8}, {permit: any, link: eth1, set: {metric: 77}}, {permit: any}]}
              1:
                interfaces: {eth1: {type: ptp}}
                ranges: [{prefix: 4.0.0.0/8}]
                export-filter: [{deny: [1.0.0.0/8, 10.0.0.0/8]}]
              2: {type: stub, interfaces: {eth2: }, import-filter: [{permit: 2.0.0.0/8}]}
            """);
        bench.Meet(1, 1, "1.0.0.0/8", "2.0.0.0/8", "3.0.0.0/8", "4.1.0.0/16");

        Assert.Equal(["3.0.0.0/8, metric 77", "4.0.0.0/8, metric 11", "10.0.2.0/24, metric 10"], bench.Own(LsaType.Summary, area: 0));
        Assert.Equal(["0.0.0.0/0, metric 1", "2.0.0.0/8, metric 11"], bench.Own(LsaType.Summary, area: 2));
        Assert.Equal(["Rule 1 of `areas.0.0.0.1.export-filter` refuses its summary."], bench.Policy("1.0.0.0/8"));
        Assert.Contains("Rule 1 of `areas.0.0.0.0.import-filter` refuses its summary.", bench.Policy("2.0.0.0/8"));
    }

    [Fact]
    public void Of_the_static_routes_for_a_prefix_the_lowest_distance_with_a_link_that_is_up_counts()
    {
        var bench = Start(OneArea + """
            static-routes:
              - {prefix: 1.0.0.0/8, device: eth2, via: 192.0.2.1, distance: 5, metric: 5}
              - {prefix: 1.0.0.0/8, device: eth3, metric: 1}
              - {prefix: 1.0.0.0/8, blackhole: true, distance: 100, advertise: false}
            """);
        bench.Kernel().TakesDeviceRoutes = true;
        Assert.Equal(["1.0.0.0/8 0.0.0.0%eth3"], bench.Installed());
        Assert.Equal(["1.0.0.0/8, type 2, metric 1"], bench.Own(LsaType.External));

        bench.Plug(down: 3);
        Assert.Equal(["1.0.0.0/8 192.0.2.1%eth2"], bench.Installed());
        Assert.Equal(
            [
                "The static route with distance 1 is not used: eth3 is not up.",
                "The static route with distance 100 stands by, behind one with a lower distance.",
            ],
            bench.Policy("1.0.0.0/8"));

        bench.Plug();
        bench.SetLinks("default", [.. bench.Router.Links[EdgeName.Default].Select(link => link with { NeedsGateway = true })]);
        Assert.Equal(["1.0.0.0/8 192.0.2.1%eth2"], bench.Installed());

        bench.Plug(2, 3);
        Assert.Equal(["1.0.0.0/8"], bench.Installed());
        Assert.Empty(bench.Own(LsaType.External));
    }

    [Theory]
    [InlineData("1.0.0.0/8", "", 9)]
    [InlineData("1.0.0.0/8", "", 1)]
    [InlineData("0.0.0.0/0", ", advertise: false", 9)]
    public void A_floating_static_route_gives_way_to_an_external_and_is_advertised_only_while_it_is_used(
        string prefix, string more, int rival)
    {
        var bench = Start($"{OneArea}default-route: {{}}\nstatic-routes: [{{prefix: {prefix}, via: 10.0.3.9, distance: 200{more}}}]");
        bench.Meet(1, rival);
        Assert.Equal([$"{prefix} 10.0.3.9%eth3"], bench.Installed());
        Assert.Single(bench.Own(LsaType.External));

        bench.HearExternal(1, rival, prefix);
        Assert.Equal([$"{prefix} 10.0.1.2%eth1"], bench.Installed());
        Assert.Empty(bench.Own(LsaType.External));
        Assert.Equal(["The static route with distance 200 stands by, behind OSPF's route with distance 110."], bench.Policy(prefix));

        bench.Adjoin("eth1", null);
        Assert.Equal([$"{prefix} 10.0.3.9%eth3"], bench.Installed());
        Assert.Single(bench.Own(LsaType.External));
        Assert.Empty(bench.Kernel().Withdrawn);
    }

    [Fact]
    public void A_floating_static_route_gives_way_to_a_route_inside_the_as_unless_that_is_not_installed()
    {
        const string Floating = OneArea + "static-routes: [{prefix: 1.0.0.0/8, via: 10.0.3.9, distance: 111}]\n";
        var bench = Start(Floating);
        bench.Meet(1, 1, "1.0.0.0/8");
        Assert.Equal(["1.0.0.0/8 10.0.1.2%eth1"], bench.Installed());
        Assert.Empty(bench.Own(LsaType.External));

        bench.Configure(Head + Floating + "kernel: {filter: [{deny: any}]}");
        Assert.Equal(["1.0.0.0/8 10.0.3.9%eth3"], bench.Installed());
    }

    [Fact]
    public void A_floating_default_route_that_gives_way_leaves_the_default_that_is_always_advertised()
    {
        var bench = Start(OneArea + "default-route: {always: true}\nstatic-routes: [{prefix: 0.0.0.0/0, via: 10.0.3.9, distance: 200}]");
        bench.SetKernel();
        bench.Meet(1, 9);
        bench.HearExternal(1, 9, "0.0.0.0/0", metric: 1);

        Assert.Equal(["0.0.0.0/0 10.0.1.2%eth1"], bench.Installed());
        Assert.Single(bench.Own(LsaType.External));
    }

    [Fact]
    public void A_floating_static_route_does_not_replace_what_the_kernel_has_kept_until_the_table_is_complete()
    {
        var bench = Start(OneArea + "static-routes: [{prefix: 1.0.0.0/8, via: 10.0.3.9, distance: 200}]");
        bench.Router.Tick(bench.Now);
        var first = bench.Router.Kernels.TakeChanges(EdgeName.Default)!;
        bench.Router.Kernels.KeepForwarding(EdgeName.Default);

        Assert.Empty(first.Routes);
        Assert.Empty(bench.Installed());
        bench.Run(60);
        Assert.Equal(["1.0.0.0/8 10.0.3.9%eth3"], bench.Installed());
    }

    [Fact]
    public void A_rule_for_the_protocol_ospf_matches_learned_routes()
    {
        var bench = Start(OneArea + "kernel: {filter: [{permit: any, protocol: ospf}]}");
        bench.Meet(1, 1, "1.0.0.0/8");

        Assert.Single(bench.Installed());
    }

    [Fact]
    public void The_timers_say_when_a_change_is_calculated_and_when_an_lsa_is_refreshed()
    {
        var bench = Start(OneArea + "timers: {spf: {initial-delay: 2s}, lsa: {refresh-interval: 1m}}");
        bench.Run(10);
        LsaSequence Sequence() => bench.Router.Database(bench.Now).Last().Lsa.Header.Sequence;

        bench.Meet(1, 1, "1.0.0.0/8");
        var before = bench.Router.FullCalculations;
        bench.Run(1.9);
        Assert.Equal(before, bench.Router.FullCalculations);
        bench.Run(0.2);
        Assert.Equal(before + 1, bench.Router.FullCalculations);

        var sequence = Sequence();
        bench.Run(125);
        Assert.Equal(sequence.Next().Next(), Sequence());
    }
}
