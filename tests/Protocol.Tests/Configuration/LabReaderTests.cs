using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class LabReaderTests
{
    private const string Lab = """
        key-chains:
          lab: [{id: 1, algorithm: sha256, secret: shared}]
        authentication: {mode: extended, key-chain: lab}
        routers:
          west:
            router-id: 10.255.0.1
            areas: &areas {0: {interfaces: {eth*: {}}}}
          east:
            router-id: 10.255.0.2
            loopback: [192.0.2.1, 198.51.100.1/24]
            key-chains: {lab: [{id: 2, algorithm: sha256, secret: own}]}
            areas: *areas
        links:
          one: {west/eth0: 10.0.1.1/24, east/eth0: 10.0.1.2/24}
          two: {west/eth1: 10.0.2.1/24, east/eth1: 10.0.2.2/24, mtu: 9000}
        """;

    [Fact]
    public void Routers_take_their_names_and_loopbacks()
    {
        var routers = ReadLab(Lab).Clean().Routers;

        Assert.Equal(["west", "east"], routers.Select(router => router.Configuration.Name));
        Assert.Equal([LinkAddress.Parse("10.255.0.1/32")], routers[0].Loopback);
        Assert.Equal([LinkAddress.Parse("192.0.2.1/32"), LinkAddress.Parse("198.51.100.1/24")], routers[1].Loopback);
    }

    [Fact]
    public void A_router_inherits_the_labs_chain_unless_it_has_one_of_that_name() => Assert.Equal(
        [Secret.FromText("shared"), Secret.FromText("own")],
        ReadLab(Lab).Clean().Routers.Select(router => router.Configuration.FirstKey().Secret));

    [Fact]
    public void Links_have_their_ports_and_mtu()
    {
        var links = ReadLab(Lab).Clean().Links;

        LabPort[] ports =
            [new("west", "eth0", [LinkAddress.Parse("10.0.1.1/24")]), new("east", "eth0", [LinkAddress.Parse("10.0.1.2/24")])];
        Assert.Equal(new("one", 1500, [.. ports]), links[0]);
        Assert.Equal(9000, links[1].Mtu);
    }

    [Theory]
    [InlineData("west/eth1", "wets/eth1", 15, "`wets`. Define it under `routers`, or name one that is there, such as `west`")]
    [InlineData("west/eth1", "west/eth0", 15, "west/eth0 is on link one too")]
    [InlineData("west/eth1", "west/lo", 15, "cannot be on a link")]
    [InlineData("west/eth1", "west", 15, "ROUTER/DEVICE")]
    [InlineData("west/eth1: 10.0.2.1/24, ", "", 15, "fewer than two members")]
    [InlineData("10.0.2.2/24", "10.0.2.2", 15, "prefix length")]
    [InlineData("10.0.2.2/24", "10.0.2.1/24", 15, "the same address")]
    [InlineData("9000", "100", 15, "from 576 to 65535")]
    [InlineData("10.255.0.2", "10.255.0.1", 9, "east and west have the same router ID")]
    [InlineData("{eth*: {}}", "{eth*: {cost: 0}}", 7, "`cost`")]
    [InlineData("sha256, secret: shared", "md5, secret: shared", 2, "`mode: extended` does not have")]
    public void One_mistake_gives_one_error_on_its_line(string right, string wrong, int line, string words) =>
        Assert.Equal(line, ReadLab(Lab.Replace(right, wrong)).OnlyError(words).Line);

    [Fact]
    public void A_device_that_no_interface_matches_is_a_warning() =>
        ReadLab(Lab.Replace("west/eth1", "west/wan1")).OnlyWarning("west does not run OSPF on wan1");

    [Fact]
    public void A_file_of_the_other_kind_is_named_as_such()
    {
        Read(Lab).OnlyError("this is a lab file");
        ReadLab(WithInterfaces("eth0:")).OnlyError("the file of one router");
    }

    [Fact]
    public void A_lab_has_1000_routers_and_no_more()
    {
        static string Of(int count) => Lab.Replace("links:", string.Concat(Enumerable.Range(0, count - 2).Select(n =>
            $"  r{n}: {{router-id: 10.254.{n / 100}.{(n % 100) + 1}, areas: *areas}}\n")) + "links:");

        Assert.Equal(1000, ReadLab(Of(1000)).Value!.Routers.Count);
        Assert.Contains("more than 1000 routers", Assert.Single(ReadLab(Of(1001)).Diagnostics, found => found.IsError).Message);
    }

    private static Reading<LabConfiguration> ReadLab(string text) => LabReader.Read("lab.yaml", text, NoSecrets, Now);
}
