using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.V2;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Interfaces;

public class AddressTests
{
    /// <param name="addresses">Of eth0. <c>A&gt;B</c> is the address A with the peer B.</param>
    [Theory]
    [InlineData("", "10.0.0.1/24 10.0.0.9/24 10.1.0.1/24", "10.0.0.1", "10.0.0.0/24=10 10.1.0.0/24=10")]
    [InlineData("address: 10.1.0.1", "10.0.0.1/24 10.1.0.1/24", "10.1.0.1", "10.1.0.0/24=10 10.0.0.0/24=10")]
    [InlineData("address: 10.2.0.1", "10.0.0.1/24", null, "10.0.0.0/24=10")]
    [InlineData("address: 10.255.0.1", "10.0.0.1/24", null, "10.0.0.0/24=10")]
    [InlineData("type: p2p", "10.0.0.0/31", "10.0.0.0", "10.0.0.0/31=10")]
    [InlineData("type: p2p", "10.0.0.1>10.9.9.9/32", "10.0.0.1", "10.9.9.9/32=10")]
    [InlineData("type: p2mp", "10.0.0.1/24 10.0.0.9/24 10.1.0.1/24", "10.0.0.1", "10.0.0.1/32=0 10.0.0.9/32=0 10.1.0.0/24=10")]
    [InlineData("type: p2p, unnumbered: true", "", "10.255.0.1", "")]
    [InlineData("type: p2p, unnumbered: true", "10.255.0.1/32 10.1.0.1/24", "10.255.0.1", "10.1.0.0/24=10")]
    [InlineData("type: p2p, unnumbered: true, address: 10.254.0.1", "", "10.254.0.1", "")]
    [InlineData("type: p2p, unnumbered: true, address: 10.253.0.1", "", null, "")]
    public void Ospf_runs_on_one_address_and_advertises_the_others(string keys, string addresses, string? source, string stubs)
    {
        var plan = Plan(keys, addresses);
        var attachment = new Attachment(plan.Name, plan.Area, plan.Settings) { Link = plan.Link };
        attachment.Run(plan.Spec, default);

        var area = new V2Area(default, new(plan.Area, []), [attachment]);

        Assert.Equal(source, plan.Spec?.Identity.Address.Local.ToString());
        Assert.Equal(stubs, string.Join(' ', area.Stubs.Select(stub => $"{stub.Prefix}={stub.Cost}")));
    }

    [Theory]
    [InlineData("", "10.0.0.1>10.9.9.9/32", NetworkType.PointToPoint)]
    [InlineData("type: nbma, neighbors: [10.9.9.9]", "10.0.0.1>10.9.9.9/32", NetworkType.PointToMultipoint)]
    [InlineData("", "10.0.0.0/31", NetworkType.Broadcast)]
    public void Only_a_link_with_a_subnet_holds_an_election(string keys, string address, NetworkType type) =>
        Assert.Equal(type, Plan(keys, address).Spec?.Identity.Type);

    private static InterfacePlan Plan(string keys, string addresses)
    {
        var own = addresses.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text =>
            text.Split('>') is [var local, var peer] ? new(Ipv4Address.Parse(local), Prefix.Parse(peer)) : LinkAddress.Parse(text));
        ValueList<Link> links =
        [
            new("lo", 1, 65_536, true, true, [LinkAddress.Parse("10.254.0.1/32"), LinkAddress.Parse("10.255.0.1/32")]),
            new("eth0", 2, 1500, true, false, [.. own]),
        ];
        var configuration = Read(WithInterfaces($"eth0: {{{keys}}}")).Clean();
        Dictionary<EdgeName, ValueList<Link>> edges = new() { [EdgeName.Default] = links };
        var plans = InterfacePlan.For(configuration, edges, new Dictionary<InterfaceName, VirtualPath>());
        return plans[InterfaceName.Parse("eth0")];
    }
}
