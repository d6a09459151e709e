namespace Pawl.Interop.Tests.Adjacencies;

public sealed class FrrTests : InteropTest
{
    [Fact]
    public Task Pawl_reaches_full_with_frr_under_md5_as_master_and_as_slave() =>
        BothRoles.Prove(Bed, Keying.Named("md5"), async (node, ospf) => await Frr.Start(node, ospf));
}
