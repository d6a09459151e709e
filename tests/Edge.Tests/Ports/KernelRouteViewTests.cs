using Pawl.Interfaces.Edges;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Tests.Ports;

public class KernelRouteViewTests
{
    private static readonly WatchKernelRoutes Main = new(254, Guid.Empty);

    [Fact]
    public async Task A_table_of_more_than_100000_routes_is_refused_until_it_shrinks()
    {
        await using var bench = new EdgeBench();
        Assert.Empty((await bench.Ask(Main)).Prefixes);

        bench.KernelRoutesChanged!(Routes(100_001));
        var refused = await Assert.ThrowsAsync<EdgeRefusedException>(() => bench.Ask(Main));
        Assert.Contains("Table 254 has more than 100000 routes", refused.Message);

        bench.KernelRoutesChanged(Routes(100_000));
        Assert.Equal(Routes(100_000), (await bench.Ask(Main)).Routes());
    }

    [Fact]
    public async Task An_edge_follows_64_tables_and_no_more()
    {
        await using var bench = new EdgeBench();
        for (var table = 1u; table <= 64; table++)
            await bench.Ask(Main with { Table = table });

        Assert.Contains("64 tables already", (await Assert.ThrowsAsync<EdgeRefusedException>(() => bench.Ask(Main))).Message);
        Assert.Empty((await bench.Ask(Main with { Table = 64 })).Prefixes);
    }

    private static ValueList<HostRoute> Routes(int count) =>
        [.. Enumerable.Range(0, count).Select(i => new HostRoute(new(new((uint)i << 8), 24), new((byte)(i % 3), 2, IpAddress.None)))];
}
