namespace Pawl.Interop.Tests.Adjacencies;

public sealed class BirdTests : InteropTest
{
    [Theory]
    [InlineData("none")]
    [InlineData("simple")]
    [InlineData("md5")]
    [InlineData("hmac-sha-1")]
    [InlineData("hmac-sha-256")]
    [InlineData("hmac-sha-384")]
    [InlineData("hmac-sha-512")]
    public Task Pawl_reaches_full_with_bird_as_master_and_as_slave_under_every_protocol_that_has_the_authentication(string authentication)
    {
        Bed.Protocols = authentication is "simple" or "md5" ? Protocols.V2 : Protocols.All;
        return BothRoles.Prove(Bed, Keying.Named(authentication), async (node, ospf) => await Bird.Start(node, ospf));
    }
}
