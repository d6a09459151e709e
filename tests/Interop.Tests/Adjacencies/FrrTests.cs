namespace Pawl.Interop.Tests.Adjacencies;

public sealed class FrrTests : InteropTest
{
    [Fact]
    public Task Pawl_reaches_full_with_frr_as_master_and_as_slave_under_md5_and_under_plain_ospfv3()
    {
        Bed.Protocols = Protocols.DualStack;
        return BothRoles.Prove(Bed, Keying.Named("md5"), async (node, ospf) => await Frr.Start(node, ospf));
    }
}
