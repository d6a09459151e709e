using Pawl.Import;
using static Pawl.Cli.Tests.Importing.Imported;

namespace Pawl.Cli.Tests.Importing;

/// <summary>What cannot be carried over is listed, and leaves the router doing less than the original, never more.</summary>
public sealed class CautionTests
{
    private const string BirdSources = BirdHead + "protocol direct { ipv4; } protocol static { ipv4; route 192.0.2.0/24 blackhole; }\n";

    [Theory]
    [InlineData("")]
    [InlineData("route-map M permit 10\n match community C")]
    [InlineData("route-map M permit 10\n mtch ip address prefix-list L")]
    [InlineData("route-map M permit 10\n set metric +5")]
    [InlineData("route-map M permit 10\n on-match next")]
    [InlineData("route-map M deny 5\n match ip address prefix-list GONE\nroute-map M permit 10")]
    [InlineData("ip prefix-list L deny 192.0.2.0/42\nip prefix-list L permit any\nroute-map M permit 10\n match ip address prefix-list L")]
    [InlineData("access-list 1 permit 192.0.0.0 0.255.0.255\nroute-map M permit 10\n match ip address 1")]
    [InlineData("route-map M permit 10\nroute-map M deny 20\nno route-map M permit 10")]
    [InlineData("route-map M permit 10\n match ip address 1\naccess-list 1 permit any\nno access-list 1")]
    [InlineData("route-map M deny 5\n match ip address prefix-list L\nroute-map M permit 10\nip prefix-list L description empty")]
    [InlineData("route-map M permit 10\nrouter ospf\n distribute-list L out elsewhere")]
    public void A_route_map_that_cannot_be_read_redistributes_nothing(string policy)
    {
        var import =
            From($"{FrrHead} redistribute connected route-map M\n redistribute static route-map M\nip route 192.0.2.0/24 Null0\n{policy}");

        Assert.False(import.Router.Externals.HasSources());
        Assert.Equal([4, 5], import.DifferingLines.Take(2));
    }

    [Theory]
    [InlineData("filter undefined")]
    [InlineData("where net ~ UNDEFINED")]
    [InlineData("where gw = 10.0.0.1")]
    [InlineData("filter { if roa_check(r4) = ROA_INVALID then reject; accept; }")]
    [InlineData("filter { ospf_metric1 = net.len; accept; }")]
    [InlineData("filter { gw = 10.0.0.9; accept; }")]
    [InlineData("filter { for int a in bgp_path do { reject; } accept; }")]
    [InlineData("where endless()")]
    [InlineData("filter { include \"refusals.conf\"; accept; }")]
    public void A_filter_that_cannot_be_read_redistributes_nothing(string filter)
    {
        var import = From($$"""
            {{BirdSources}}function endless() { return endless() || endless(); }
            protocol ospf { area 0 { interface "eth0"; }; ipv4 {
            export {{filter}};
            }; }
            """);

        Assert.False(import.Router.Externals.HasSources());
        Assert.Equal([5], import.DifferingLines);
    }

    [Theory]
    [InlineData("ip ospf authentication message-digest")]
    [InlineData("ip ospf authentication key-chain GONE")]
    [InlineData("ip ospf authentication message-digest\n ip ospf message-digest-key 1 md5 6 encrypted")]
    [InlineData("ip ospf authentication ipsec spi 500 md5 00112233")]
    public void A_link_whose_key_cannot_be_read_is_passive_and_never_unauthenticated(string lines)
    {
        var text = $"interface Gi0/1\n ip ospf 1 area 0\n {lines}\nrouter ospf 1\n router-id 1.1.1.1";
        var import = From(text, new() { Links = [("Gi0/1", "eth0")] });

        Assert.True(import.Link("eth0")!.Settings.Passive);
        Assert.Contains(1, import.DifferingLines);
    }

    [Theory]
    [InlineData("""ipv4 { include "filters.conf"; };""")]
    [InlineData("""ipv4; include "links.conf";""")]
    public void A_source_whose_block_lacks_an_included_file_is_not_redistributed(string options)
    {
        var import = From($$"""
            {{BirdHead}}protocol direct { {{options}} }
            protocol ospf { area 0 { interface "eth0"; }; ipv4 { export all; }; }
            """);

        Assert.False(import.Router.Externals.HasSources());
        Assert.Equal([2, 3], import.DifferingLines);
    }

    [Fact]
    public void A_static_route_that_only_one_of_the_protocols_for_ipv4_advertises_is_listed()
    {
        var import = From(BirdSources + """
            protocol ospf v2 { area 0 { interface "eth0"; }; ipv4 { export where source = RTS_STATIC; }; }
            protocol ospf v3 { area 0 { interface "eth1"; }; ipv4; }
            """);

        Assert.Equal([2], import.DifferingLines);
    }

    [Fact]
    public void A_link_whose_block_lacks_an_included_file_is_passive_since_its_key_may_be_in_there()
    {
        var import = From(BirdHead + """protocol ospf { area 0 { interface "eth0" { include "keys.conf"; }; interface "eth1"; }; }""");

        Assert.Equal([true, false], "eth0 eth1".Split(' ').Select(name => import.Link(name)!.Settings.Passive));
        Assert.Equal([2], import.DifferingLines);
    }

    [Theory]
    [InlineData("""protocol ospf v3 { area 0 { interface "eth1"; }; ipv4 { export where source = RTS_OSPF; }; }""", true)]
    [InlineData("protocol static { ipv4; check link no; route 192.0.2.0/24 via 10.0.0.9; }", true)]
    [InlineData("""protocol ospf v3 { area 0 { interface "eth1" { neighbors { fe80::2; }; }; }; }""", false)]
    [InlineData("template ospf unused { ecmp no; }", false)]
    [InlineData("protocol bgp { local as 1; neighbor 10.255.0.2 as 1; ipv4; }", false)]
    public void What_bird_may_do_and_pawl_will_not_has_a_remark(string line, bool isDifference)
    {
        var import = From($"{BirdHead}protocol ospf {{ area 0 {{ interface \"eth0\"; }}; }}\n{line}");

        Assert.Contains(import.Result.Remarks, remark => remark.Line == 3 && remark.IsDifference == isDifference);
        Assert.Equal(isDifference, !import.Result.IsComplete);
    }

    [Fact]
    public void What_pawl_refuses_is_dropped_and_listed_and_the_rest_is_kept()
    {
        var import = From(BirdHead + """
            protocol ospf v3 { area 0 {
              interface "eth0" { cost 5;
                transmit delay 4000;
              };
              interface "eth1" { authentication cryptographic;
                password "sesame-1" { algorithm keyed md5; };
              };
            }; }
            """);

        Assert.Equal([4, 6, 7], import.DifferingLines);
        Assert.Equal(5, import.Link("eth0", protocol: RoutingProtocol.Ospfv3)!.Settings.Cost);
        Assert.True(import.Link("eth1", protocol: RoutingProtocol.Ospfv3)!.Settings.Passive);
        Assert.Empty(import.Result.Secrets);
    }

    [Theory]
    [InlineData("router ospf vrf red\n network 192.168.0.0/16 area 0", 4, 5)]
    [InlineData("router ospf 2\n network 192.168.0.0/16 area 0", 4, 5)]
    [InlineData("exit\nnetwork 192.168.0.0/16 area 0", 5)]
    [InlineData("router bgp 1\n redistribute ospf", 5)]
    [InlineData("interface eth1 vrf red\n ip ospf area 0", 5)]
    [InlineData("interface eth0\n ipv6 ospf6 area 0\nrouter ospf6\n ospf6 router-id 2.2.2.2", 7)]
    [InlineData("hostname one\nhostname another", 5)]
    [InlineData("ipv6 route 2001:db8::/32 Null0", 4)]
    public void What_has_no_place_in_one_router_is_listed(string more, params int[] lines)
    {
        var import = From(FrrHead + more);

        Assert.Equal(lines, import.DifferingLines);
        Assert.Null(import.Link("eth1", "192.168.0.1/24"));
    }

    [Fact]
    public void Routes_that_bird_trades_with_bgp_are_listed_and_bgp_is_counted()
    {
        var import = From(BirdHead + """
            protocol bgp upstream { local as 1; neighbor 192.0.2.1 as 2;
              ipv4 { import filter { bgp_community.add((1, 2)); accept; }; export where source ~ [RTS_OSPF, RTS_STATIC]; }; }
            protocol ospf { area 0 { interface "eth0"; };
              ipv4 { export where source = RTS_BGP; }; }
            """);

        Assert.Equal([2, 5], import.DifferingLines);
        Assert.All(import.Result.Accounts.Where(account => account.Line == 3), account => Assert.Equal(Fate.Other, account.Fate));
    }

    [Fact]
    public void A_link_that_bird_excludes_from_one_block_takes_the_next_or_none()
    {
        var import = From(BirdHead + """
            protocol ospf { area 0 { interface -"eth0", -"eth1", "eth*" { cost 1; }; }; area 1 { interface "*0" { cost 2; }; }; }
            """);

        Assert.Equal([2, null, 1], "eth0 eth1 eth2".Split(' ').Select(name => (int?)import.Link(name)?.Settings.Cost));
    }

    [Fact]
    public void A_filter_that_stands_for_millions_of_rules_is_given_up()
    {
        var tests = string.Concat(Enumerable.Range(0, 200).Select(n =>
            $"if net ~ [10.{n}.0.0/16+] then ospf_tag = {n}; if net.len = {n % 32} then ospf_metric1 = {n}; if ifname = \"e{n}\" then "
                + $"ospf_metric2 = {n};"));

        var import =
            From($"{BirdSources}protocol ospf {{ area 0 {{ interface \"eth0\"; }}; ipv4 {{ export filter {{ {tests} accept; }}; }}; }}");

        Assert.Null(import.Router.Externals.Connected);
        Assert.Contains(import.Result.Remarks, remark => remark.IsDifference && remark.Message.Contains("too large"));
    }
}
