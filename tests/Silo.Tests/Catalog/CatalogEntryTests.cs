using Pawl.Grains.Catalog;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Tests.Catalog;

public sealed class CatalogEntryTests
{
    [Theory]
    [InlineData("eth0", "eth0", true)]
    [InlineData("eth0", "eth1", false)]
    [InlineData("eth*", "eth1", true)]
    [InlineData("eth*", "*.100", true)]
    [InlineData("eth?", "eth10", false)]
    [InlineData("eth?", "e*0", true)]
    [InlineData("*.100", "*.200", false)]
    [InlineData("west/eth0", "east/eth0", false)]
    public void Two_routers_conflict_if_some_link_could_match_both(string one, string other, bool conflicts)
    {
        var (red, blue) = (Entry("red", 1, one), Entry("blue", 2, other));

        Assert.Equal(conflicts, red.ConflictWith(blue) is not null);
        Assert.Equal(conflicts, blue.ConflictWith(red) is not null);
    }

    [Fact]
    public void They_may_have_the_same_kernel_table_only_on_different_edges()
    {
        Assert.Contains("kernel table 7", Entry("red", 7, "eth0").ConflictWith(Entry("blue", 7, "eth1")));
        Assert.Null(Entry("red", 7, "west/eth0").ConflictWith(Entry("blue", 7, "east/eth1")));
    }

    private static CatalogEntry Entry(string name, uint table, string pattern)
    {
        var link = TextValue.Parse<InterfaceName>(pattern);
        return new(name, table, [link.Edge], [link]);
    }
}
