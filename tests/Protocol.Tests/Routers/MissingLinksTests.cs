using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Tests.Routers;

public sealed class MissingLinksTests
{
    private static readonly ValueList<Link> Links =
    [
        new("lo", 1, 65536, IsUp: true, IsLoopback: true, []),
        new("veth1", 2, 1500, IsUp: true, IsLoopback: false, []),
        new("eth0", 3, 1500, IsUp: false, IsLoopback: false, [LinkAddress.Parse("10.0.1.1/24")]),
    ];

    [Theory]
    [InlineData("eth0: {}", null, false)]
    [InlineData("eth0: {}, tun*: {}", null, false)]
    [InlineData("eth?: {}, far/eht0: {}", null, false)]
    [InlineData("eth0: {}, eth1: {}", "`eth1`", false)]
    [InlineData("dummy0: {passive: true}", "`dummy0`", false)]
    [InlineData("eht0: {}, lo: {passive: true}", "`eht0`", true)]
    [InlineData("en*: {}, eht0: {}", "`en*`, `eht0`", true)]
    public void A_name_counts_at_once_and_a_pattern_when_no_link_is_left(string interfaces, string? named, bool leavesNone)
    {
        var text = $"{{router-id: 1.1.1.1, authentication: {{mode: none}}, areas: {{0: {{interfaces: {{{interfaces}}}}}}}"
            + (interfaces.Contains('/') ? ", edges: {default: {fabric-address: 10.9.0.1}, far: {fabric-address: 10.9.0.2}}}" : "}");
        var router = ConfigurationReader.Read("r.yaml", text, _ => new(null, "none"), DateTimeOffset.UnixEpoch).Value!;

        var expected = named is null
            ? null
            : new MissingLinks(
                $"This host has no link {named}. It has addresses on eth0. Correct the name, or create the link.", leavesNone);
        Assert.Equal(expected, MissingLinks.On(EdgeName.Default, Links, router));
    }
}
