using Pawl.Protocol.Packets;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class VirtualLinkReaderTests
{
    private const string Remote = """
        router-id: 10.255.0.1
        key-chains: {far: [{id: 1, algorithm: hmac-sha-256, secret: s}]}
        areas:
          1:
            authentication: {mode: none}
            interfaces: {eth0: }
            virtual-links:
              10.255.0.9: {hello-interval: 2, authentication: {mode: extended, key-chain: far}}
        """;

    [Fact]
    public void A_virtual_link_gives_the_router_a_backbone_and_puts_its_chain_in_use()
    {
        var router = Read(Remote).Clean();

        var link = Assert.Single(router.Areas[0].VirtualLinks);
        Assert.Equal(("vlink:0.0.0.1:10.255.0.9", 8u), (router.Areas[0].NameOf(link).ToString(), link.Settings.DeadInterval));
        Assert.Equal(AreaId.Backbone, router.Areas[1].Id);
        Assert.Equal("far", Assert.Single(router.ChainsInUse()).Name);
    }

    [Fact]
    public void It_inherits_the_authentication_of_the_backbone_and_not_of_the_area_that_it_crosses()
    {
        var bare = Remote.Replace(", authentication: {mode: extended, key-chain: far}", "");
        Read(bare).OnlyError("has no `authentication`");

        var router = Read($"{bare}\n  0: {{authentication: {{mode: extended, key-chain: far}}, interfaces: {{eth1: }} }}").Clean();

        Assert.Equal(AuthenticationMode.Extended, router.Areas[0].VirtualLinks[0].Settings.Authentication.Mode);
    }

    [Theory]
    [InlineData("  1:", "  1:\n    type: stub", "cannot cross a stub area")]
    [InlineData("  1:", "  1:\n    type: nssa", "cannot cross a stub area or an NSSA")]
    [InlineData("  1:", "  0:", "cannot cross the backbone")]
    [InlineData("eth0: ", "eth0: {passive: true}", "every interface there is passive")]
    [InlineData("10.255.0.9", "10.255.0.1", "the router's own ID")]
    [InlineData("10.255.0.9", "core", "no router ID")]
    [InlineData("hello-interval", "cost", "unknown key `cost`")]
    public void One_that_cannot_work_is_refused_with_the_reason(string right, string wrong, string words) =>
        Read(Remote.Replace(right, wrong)).OnlyError(words);
}
