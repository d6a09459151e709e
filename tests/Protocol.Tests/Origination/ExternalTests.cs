using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Routers;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Origination;

/// <summary>A router with OSPF on the LAN eth0 and the cable eth1, and none on eth2.</summary>
public class ExternalTests
{
    private const string Base = """
        router-id: 10.255.0.1
        authentication: {mode: none}
        areas: {0: {interfaces: {eth0: {}, eth1: {type: ptp}}}}

        """;

    private static readonly RouterId Neighbor = RouterId.Parse("10.255.0.2");
    private static readonly Prefix Far = Prefix.Parse("192.0.2.0/24");

    private Bench _bench = new(Base);

    [Fact]
    public void A_static_route_is_installed_and_advertised_while_its_gateway_is_on_a_link_that_is_up()
    {
        Start("""
            static-routes:
              - {prefix: 1.0.0.0/8, via: 10.0.0.9, metric: 5, metric-type: 1, tag: 7}
              - {prefix: 2.0.0.0/8, via: 10.0.2.9}
              - {prefix: 3.0.0.0/8, blackhole: true}
              - {prefix: 4.0.0.0/8}
              - {prefix: 5.0.0.0/8, via: [10.0.1.9, 10.0.2.9], advertise: false}
            """);
        Assert.Equal(
            ["1.0.0.0/8, type 1, metric 5, via 10.0.0.9, tag 7", "2.0.0.0/8, type 2, metric 20", "3.0.0.0/8, type 2, metric 20",
                "4.0.0.0/8, type 2, metric 20"],
            Externals().Select(lsa => LsaDetails.Of(lsa).ToString()));
        Assert.Equal(["1.0.0.0/8 [10.0.0.9]", "2.0.0.0/8 [10.0.2.9]", "3.0.0.0/8 []", "5.0.0.0/8 [10.0.1.9, 10.0.2.9]"], Installed());

        Plug(outsideIsUp: false);

        Assert.Equal(["1.0.0.0/8", "3.0.0.0/8", "4.0.0.0/8"], Advertised());
        Assert.Equal(["1.0.0.0/8 [10.0.0.9]", "3.0.0.0/8 []", "5.0.0.0/8 [10.0.1.9]"], Installed());
    }

    [Fact]
    public void Connected_and_kernel_routes_pass_their_filters_and_the_default_route_needs_its_own_setting()
    {
        const string Sources = "redistribute: {connected: {}, kernel: {filter: [{deny: 172.16.0.0/16, min-length: 25}]}}\n";
        Start(Sources);
        SetKernel("0.0.0.0/0", "127.0.0.0/8", "172.16.1.0/24", "172.16.2.0/25");
        Assert.Equal(["10.0.2.0/24", "172.16.1.0/24"], Advertised());

        _bench.Configure(Base + Sources + "default-route: {}");
        Assert.Equal(["0.0.0.0/0", "10.0.2.0/24", "172.16.1.0/24"], Advertised());

        SetKernel();
        Assert.Equal(["10.0.2.0/24"], Advertised());

        _bench.Configure(Base + "default-route: {always: true}");
        Assert.Equal(["0.0.0.0/0"], Advertised());
    }

    [Fact]
    public void Among_thousands_of_announcements_only_those_that_differ_make_an_lsa()
    {
        Start("redistribute: {announced: {filter: [{permit: 100.0.0.0/8}]}}");
        var many = Enumerable.Range(0, 5000).Select(i => new Announcement(new(new(0x6400_0000 + (uint)i), 32), new())).ToList();
        _bench.Router.SetAnnouncements([.. many, new(Far, new())]);
        Assert.Equal(5000, Externals().Count);
        var version = _bench.Router.Journal.Version;

        _bench.Router.SetAnnouncements([.. many[2..], many[1] with { Metric = new(Metric: 5) }]);

        Assert.Equal(4999, Externals().Count);
        Assert.Equal(version.Next().Next(), _bench.Router.Journal.Version);
    }

    [Fact]
    public void Prefixes_at_one_address_get_ids_of_their_own_and_one_without_any_waits()
    {
        Start("");
        Announce("1.0.0.0/8");
        Announce("1.0.0.0/8", "1.0.0.0/31");
        Assert.Equal(["1.0.0.0", "1.0.0.1"], Externals().Select(lsa => lsa.Key.Id.ToString()));

        Announce("1.0.0.0/8", "1.0.0.0/31", "1.0.0.0/32", "1.0.0.1/32");
        Assert.Equal(["1.0.0.0/32", "1.0.0.1/32", "1.0.0.0/8"], Advertised());

        Announce("1.0.0.0/8", "1.0.0.0/31", "1.0.0.0/32");
        Assert.Equal(["1.0.0.0/32", "1.0.0.0/31", "1.0.0.0/8"], Advertised());
    }

    [Fact]
    public void A_learned_external_stays_out_of_the_kernel_while_it_is_filtered_or_originated_here()
    {
        Start("");
        HearExternal();
        Assert.Equal(["192.0.2.0/24 [10.0.1.2]"], Installed());

        Announce("192.0.2.0/24");
        Assert.Empty(Installed());
        Announce();
        Assert.Single(Installed());

        _bench.Configure(Base + "kernel: {filter: [{deny: 192.0.0.0/8}]}");
        Assert.Empty(Installed());
        Assert.True(_bench.Router.Explain(Far) is { Route: not null, IsFiltered: true });
    }

    [Fact]
    public void An_external_gives_way_to_an_equivalent_one_of_a_higher_router_for_as_long_as_that_is_reachable()
    {
        Start("static-routes: [{prefix: 192.0.2.0/24, via: 10.0.0.9}]");
        HearExternal(Ipv4Address.Parse("10.0.0.9"));
        Assert.Empty(Advertised());

        _bench.Adjoin("eth1", null);

        Assert.Equal(["192.0.2.0/24"], Advertised());
    }

    [Fact]
    public void A_successor_waits_for_the_kernels_routes_and_then_withdraws_only_what_is_gone()
    {
        Start("redistribute: {kernel: {}}");
        SetKernel("1.0.0.0/8", "2.0.0.0/8");
        var before = Externals();
        var journal = _bench.Router.Journal.After(default, new(_bench.Now, default));

        _bench = new(Base + "redistribute: {kernel: {}}");
        _bench.Router.Recovery.Resume([journal], new DatabaseVersion(1000), default);
        Plug();
        _bench.Adjoin("eth0", null);
        _bench.Adjoin("eth1", null);
        Assert.Equal(2, Externals().Count);

        SetKernel("1.0.0.0/8");
        Assert.Equal(before[0].Header.Sequence, Assert.Single(Externals()).Header.Sequence);
    }

    [Fact]
    public void A_new_router_id_takes_the_externals_with_it()
    {
        Start("default-route: {always: true}");
        Assert.Single(Externals());

        _bench.Configure(Base.Replace("10.255.0.1", "10.255.0.9") + "default-route: {always: true}");

        _bench.Run();
        Assert.All(_bench.Router.Database(_bench.Now), held => Assert.Equal(RouterId.Parse("10.255.0.9"), held.Lsa.Key.Advertiser));
        Assert.Single(Externals());
    }

    private void Start(string settings)
    {
        _bench = new(Base + settings);
        Plug();
    }

    private void Plug(bool outsideIsUp = true) => _bench.SetLinks(
        "default",
        Bench.Device("lo", "127.0.0.1/8"),
        Bench.Device("eth0", "10.0.0.1/24"),
        Bench.Device("eth1", "10.0.1.1/24"),
        Bench.Device("eth2", "10.0.2.1/24") with { IsUp = outsideIsUp });

    private void SetKernel(params string[] prefixes) =>
        _bench.Router.SetKernelRoutes(EdgeName.Default, prefixes.Select(prefix => new HostRoute(Prefix.Parse(prefix))));

    private void Announce(params string[] prefixes)
    {
        _bench.Router.SetAnnouncements(prefixes.Select(prefix => new Announcement(Prefix.Parse(prefix), new())));
        _bench.Run();
    }

    private void HearExternal(Ipv4Address forwarding = default)
    {
        _bench.Adjoin("eth1", Neighbor, "10.0.1.2");
        RouterLink back = new(RouterLinkType.PointToPoint, Ipv4Address.Parse("10.255.0.1"), default, 10);
        _bench.Hear("eth1", LsaKey.OfRouter(Neighbor), RouterLsa.Body(RouterBits.AsBoundary, [back]));
        _bench.Hear("eth1", new(LsaType.External, Far.Address.ToIpv4(), Neighbor), ExternalLsa.Body(Far.Mask, true, 20, forwarding));
    }

    /// <summary>Its own, by Link State ID.</summary>
    private List<Lsa> Externals()
    {
        _bench.Run();
        return [.. _bench.Router.Database(_bench.Now).Select(held => held.Lsa)
            .Where(lsa => lsa.Key.Type == LsaType.External && lsa.Key.Advertiser == _bench.Router.Configuration.RouterId && !lsa.IsMaxAge)];
    }

    private IEnumerable<string> Advertised() => Externals().Select(lsa => $"{new ExternalLsa(lsa).Prefix}");

    private IEnumerable<string> Installed()
    {
        _bench.Run();
        return _bench.Kernel().Routes.Select(route => $"{route.Key} {route.Value.Select(hop => hop.Address).ToValueList()}").Order();
    }
}
