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

        bench.KernelRoutesChanged!(new(IsWhole: true, Routes(100_001)));
        var refused = await Assert.ThrowsAsync<EdgeRefusedException>(() => bench.Ask(Main));
        Assert.Contains("Table 254 has more than 100000 routes", refused.Message);

        bench.KernelRoutesChanged(new(IsWhole: true, Routes(100_000)));
        Assert.Equal(Routes(100_000), (await bench.Ask(Main)).Routes());
    }

    [Fact]
    public async Task A_router_that_is_a_little_behind_gets_only_the_changes_and_one_of_the_first_release_gets_all()
    {
        await using var bench = new EdgeBench();
        var all = Routes(1000);
        await bench.Ask(Main);
        bench.KernelRoutesChanged!(new(IsWhole: true, [.. all.Skip(1)]));
        var since = Main with { Revision = (await bench.Ask(Main)).Revision, TakesChanges = true };

        bench.KernelRoutesChanged(new(IsWhole: false, [all[0]], [all[1].Prefix]));
        bench.KernelRoutesChanged(new(IsWhole: true, [all[0], .. all.Skip(3)]));

        var changes = await bench.Ask(since);
        Assert.True(changes.IsPartial);
        Assert.Equal([all[0]], changes.Routes());
        Assert.Equal([all[1].Prefix, all[2].Prefix], changes.Removed);
        Assert.Equal([all[0], .. all.Skip(3)], (await bench.Ask(since with { TakesChanges = false })).Routes());

        foreach (var route in all.Skip(3).Take(40))
            bench.KernelRoutesChanged(new(IsWhole: false, [], [route.Prefix]));
        Assert.Equal((false, 958), await bench.Ask(since) is var whole ? (whole.IsPartial, whole.Prefixes.Count) : default);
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
