using Pawl.Cli.Tests.Inspection;
using Pawl.Import;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Tests.Importing;

/// <summary>What is expected here follows Cisco's manuals. No Cisco router has confirmed it.</summary>
public sealed class CiscoTests
{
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
            """);

        Assert.Equal(advertised,
            string.Join(' ', import.Router.Externals.Static.Where(it => it.Advertised is not null).Select(it => it.Prefix)));
    }

    private static string Sample(string name) => File.ReadAllText(Repository.PathOf($"tests/Cli.Tests/Importing/Samples/{name}.conf"));
}
