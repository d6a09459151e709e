using Pawl.Cli.Tests.Inspection;
using Pawl.Import;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Tests.Importing;

/// <summary>What is expected here follows Cisco's manuals. No Cisco router has confirmed it.</summary>
public sealed class CiscoTests
{
    private const string Branch = """
        interface Loopback0
         ip address 10.255.0.1 255.255.255.255
        interface GigabitEthernet0/0.10
         ip address 10.0.0.1 255.255.255.0
        router ospf 1
         router-id 10.255.0.1
         network 10.0.0.0 0.255.255.255 area 0
        !

        """;

    private static readonly ImportOptions Renaming = new()
    {
        Links = [("gi0/0", "eth0"), ("FastEthernet0/1", "eth1"), ("Se0/0/0", "ppp0"), ("s0/0/1", "hdlc0")],
    };

    [Fact]
    public void A_border_router_keeps_its_areas_costs_types_and_keys()
    {
        var import = Imported.From(Sample("cisco-border"), Renaming);

        Assert.Equal([], import.DifferingLines);
        Assert.Equal(("10.255.0.1", "R1", true), ($"{import.Router.RouterId}", import.Router.Name, import.Router.Rfc1583Compatibility));
        Assert.Equal(
            ["0 point-to-point 10 10", "1 broadcast 100 10", "0 point-to-point 19531 10", "2 nbma 6476 30"],
            from name in "eth0 eth1 ppp0 hdlc0".Split(' ')
            let link = import.Link(name)!
            select $"{link.Area.Value} {link.Settings.Type.Name()} {link.Settings.Cost} {link.Settings.HelloInterval}");
        Assert.Equal(["a secret with spaces in it, and long", "cisco"], import.SecretsOf("eth0"));
        Assert.Equal(["cisco"], import.SecretsOf("eth1"));
        Assert.Contains("key-preparation: rfc5709", import.Result.Text);
        Assert.Equal(50, import.Link("eth0")!.Settings.Bfd!.Interval.TotalMilliseconds);
        Assert.Null(import.Link("eth1")!.Settings.Bfd);
        Assert.True(import.Link("ppp0")!.Settings.Unnumbered);
        Assert.Equal((ushort)1, import.Link("lo")!.Settings.HostCost);
        Assert.Equal(1, import.Link("eth0", protocol: RoutingProtocol.Ospfv3)!.Settings.Cost);
        Assert.Equal([0u, 1u, 2u], import.Router.Areas.Select(area => area.Id.Value));
        Assert.Equal((DefaultType.Nssa2, 7u, false),
            import.Router.Areas.Select(it => (it.DefaultRouteType(), it.DefaultCost, it.OwnExternals)).Last());
        Assert.Equal([new(50, 1), new(50, 1, 9), null], import.Router.Externals.Static.Select(route => route.Advertised));
        Assert.Equal(new(1, 2, 1), import.Router.Externals.DefaultRoute!.Metric);
    }

    [Fact]
    public void An_interface_that_is_not_renamed_gets_a_name_that_linux_allows_and_is_listed()
    {
        var import = Imported.From(Sample("cisco-border"));

        Assert.NotNull(import.Link("gi0-0"));
        Assert.Contains(import.Result.Remarks, it => it is { Line: 28, IsDifference: true }
            && it.Message.Contains("--link GigabitEthernet0/0="));
    }

    [Fact]
    public void A_session_at_the_console_is_read_with_its_prompts_and_abbreviations()
    {
        var import = Imported.From(Sample("cisco-typed"), new() { Links = [("Gi0/1", "eth1")] });

        Assert.Equal([], import.DifferingLines);
        Assert.Equal("192.0.2.1", $"{import.Router.RouterId}");
        Assert.Equal((2, 8u), (import.Link("eth1")!.Settings.HelloInterval, import.Link("eth1")!.Settings.DeadInterval));
        Assert.False(import.Link("lo")!.Settings.Loopback);
        Assert.NotNull(import.Link("eth1", protocol: RoutingProtocol.Ospfv3));
        Assert.NotNull(import.Router.Externals.Connected);
    }

    [Theory]
    [InlineData("15.2", "172.16.0.0/16")]
    [InlineData("17.3", "172.16.0.0/16 172.17.1.0/24")]
    public void Without_subnets_an_old_release_redistributes_only_classful_networks(string version, string advertised)
    {
        var import = Imported.From($"""
            version {version}
            ip route 172.16.0.0 255.255.0.0 Null0
            ip route 172.17.1.0 255.255.255.0 Null0
            router ospf 1
             router-id 1.1.1.1
             network 10.0.0.0 0.255.255.255 area 0
             redistribute static
            router rip
             version 2
             network 172.16.0.0
            """);

        Assert.Equal(advertised, import.AdvertisedStatics);
        Assert.Equal([], import.DifferingLines);
    }

    [Theory]
    [InlineData("interface Loopback1\n ip address 203.0.113.1 255.255.255.255", true)]
    [InlineData("ip route 192.0.2.0 255.255.255.0 172.16.0.1", true)]
    [InlineData("ip route 192.0.2.0 255.255.255.0 10.0.0.9", false)]
    [InlineData("ip route vrf RED 192.0.2.0 255.255.255.0 172.16.0.1 name red", false)]
    [InlineData("snmp-server enable traps ospf errors", false)]
    [InlineData("class-map ROUTING\n match protocol ospf", false)]
    public void A_line_outside_the_process_is_listed_if_routes_will_differ(string lines, bool differs) =>
        Assert.Equal(differs ? [9] : [], Imported.From(Branch + lines, new() { Links = [("Gi0/0.10", "eth0")] }).DifferingLines);

    [Fact]
    public void An_interface_whose_name_only_begins_like_a_loopbacks_is_a_link()
    {
        var import = Imported.From(
            Branch + "interface Loopback-1\n ip address 10.1.0.1 255.255.255.0", new() { Links = [("Loopback-1", "eth5")] });

        Assert.False(import.Link("eth5")!.Settings.Passive);
    }

    [Fact]
    public void A_secret_keeps_a_no_break_space_and_gets_a_note()
    {
        const string Keyed = "interface Gi0/0.10\n ip ospf authentication\n ip ospf authentication-key a\u00A0b";

        var import = Imported.From(Branch + Keyed, new() { Links = [("Gi0/0.10", "eth0")] });

        Assert.Equal(["a\u00A0b"], import.SecretsOf("eth0"));
        Assert.Contains(import.Result.Remarks, remark => remark.Line == 11 && remark.Message.Contains("no-break"));
    }

    [Fact]
    public void A_subinterface_has_the_bandwidth_of_its_main_interface()
    {
        var import = Imported.From(Branch + "interface Gi0/0\n bandwidth 20000", new() { Links = [("Gi0/0.10", "eth0")] });

        Assert.Equal(5, import.Link("eth0")!.Settings.Cost);
    }

    private static string Sample(string name) => File.ReadAllText(Repository.PathOf($"tests/Cli.Tests/Importing/Samples/{name}.conf"));
}
