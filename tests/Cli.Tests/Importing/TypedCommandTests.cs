using Pawl.Import;
using static Pawl.Cli.Tests.Importing.Imported;

namespace Pawl.Cli.Tests.Importing;

/// <summary>In a script or a session at the console, later commands change what earlier ones said.</summary>
public sealed class TypedCommandTests
{
    [Fact]
    public void What_a_later_command_removes_is_not_advertised()
    {
        var import = From(FrrHead + """
             network 192.168.0.0/16 area 0
             redistribute connected
             default-information originate always
             no network 192.168.0.0/16 area 0
             no redistribute connected
             no default-information originate
            """);

        Assert.Equal([], import.DifferingLines);
        Assert.False(import.Router.Externals.HasSources());
        Assert.Null(import.Link("eth1", "192.168.0.1/24"));
        Assert.NotNull(import.Link("eth0"));
    }

    [Theory]
    [InlineData(" area 0 range 10.0.0.0/8\n no area 0 range 10.0.0.0/8")]
    [InlineData("interface eth0\n no ip ospf cost")]
    [InlineData("ip route 192.0.2.0/24 Null0\nno ip route 192.0.2.0/24 Null0")]
    public void Any_other_removal_is_listed_as_not_carried_out(string lines) =>
        Assert.Contains(From(FrrHead + lines).Result.Remarks, it => it is { Line: 5, IsDifference: true } && it.Message.Contains("`no`"));

    [Theory]
    [InlineData(Syntax.Frr, "198.51.100.0/24")]
    [InlineData(Syntax.Cisco, "192.0.2.0/24 198.51.100.0/24")]
    public void A_second_match_of_one_kind_replaces_the_first_in_frr_and_adds_a_choice_on_ios(Syntax syntax, string advertised)
    {
        var import = From(
            """
            version 17.3
            no ip prefix-list A
            ip prefix-list A permit 192.0.2.0/24
            ip prefix-list B permit 198.51.100.0/24
            ip route 192.0.2.0/24 Null0
            ip route 198.51.100.0/24 Null0
            ip route 203.0.113.0/24 Null0
            route-map M permit 10
             match ip address prefix-list A
             match ip address prefix-list B

            """ + FrrHead + " redistribute static route-map M",
            new() { From = syntax });

        Assert.Equal([], import.DifferingLines);
        Assert.Equal(advertised, import.AdvertisedStatics);
    }

    [Fact]
    public void An_interface_of_ios_starts_its_process_and_sh_shuts_it_down()
    {
        var import = From(
            "int g0/0\nip add 10.0.0.1 255.255.255.0\nip ospf 1 area 0\nint g0/1\nip ospf 1 area 0\nsh\nsh ip ospf",
            new() { Links = [("g0/0", "eth0"), ("g0/1", "eth1")], From = Syntax.Cisco });

        Assert.NotNull(import.Link("eth0"));
        Assert.Null(import.Link("eth1"));
    }

    [Fact]
    public void A_static_route_of_frr_keeps_a_gateway_that_is_onlink_and_outlives_its_bfd()
    {
        var import = From(FrrHead + """
             redistribute static
            ip route 192.0.2.0/24 172.16.0.1 eth0 onlink
            ip route 198.51.100.0/24 10.0.0.9 vrf default
            ip route 203.0.113.0/25 10.0.0.9 bfd profile fast
            ip route 203.0.113.128/25 10.0.0.9 vrf red
            """);

        Assert.Equal([7], import.DifferingLines);
        Assert.Equal("192.0.2.0/24 198.51.100.0/24 203.0.113.0/25", import.AdvertisedStatics);
        Assert.Contains("via: 172.16.0.1, device: eth0", import.Result.Text);
    }
}
