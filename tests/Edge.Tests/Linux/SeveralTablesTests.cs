using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Tests.Linux;

public sealed class SeveralTablesTests : TableFixture
{
    // The last has the same block of nexthop ids as the main table at metric 110.
    public static TheoryData<uint, uint> Others => new() { { 1000, 110 }, { 254, 111 }, { 254, 0 }, { 511, 109 } };

    [Theory]
    [MemberData(nameof(Others))]
    public async Task The_whole_life_of_another_table_leaves_every_object_of_the_first_in_place(uint table, uint metric)
    {
        // Group 2 has no route yet, so nothing in the kernel says whose it is.
        await Apply([Group(1, A), Group(2, B)], [Route(P1, 1)]);
        var nexthops = Host.NexthopIds();

        var other = Network.OpenTable(new(table, metric));
        Assert.False(other.HasStaleRoutes);
        await other.Apply(new(true, [Group(1, A, B)], [Route(P1, 1), Route(P2, 1)], [], true));
        Assert.Equal([$"{P1} {ViaA} {ViaB}", $"{P2} {ViaA} {ViaB}"], RoutesOf(new(table, metric)));
        await other.Apply(new(true, [], [], [], true));

        Assert.Empty(RoutesOf(new(table, metric)));
        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
        Assert.Equal(nexthops, Host.NexthopIds());
    }

    [Fact]
    public async Task Under_another_protocol_groups_are_used_again_across_a_restart_and_go_with_the_last_route()
    {
        var settings = new KernelSettings(254, 111) { Protocol = 89 };
        var other = Network.OpenTable(settings);
        await other.Apply(new(true, [Group(1, A)], [Route(P1, 1)], [], true));
        await other.Apply(new(false, [Group(1, B)], [], [], false));
        var nexthops = Host.NexthopIds();
        Assert.Equal(4, nexthops.Count);

        await StartAnotherProcess();
        other = Network.OpenTable(settings);
        await other.Apply(new(true, [Group(7, A)], [Route(P1, 7)], [], true));
        Assert.Equal([$"{P1} {ViaA}"], Host.Routes("proto 89"));
        Assert.Equal(nexthops, Host.NexthopIds());

        await other.Apply(new(true, [], [], [], true));
        await Network.DisposeAsync();
        Assert.Empty(Host.NexthopIds());
    }

    [Theory]
    [MemberData(nameof(Others))]
    public async Task After_a_restart_each_table_adopts_and_sweeps_only_its_own(uint table, uint metric)
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);
        await Network.OpenTable(new(table, metric)).Apply(new(true, [Group(1, A)], [Route(P1, 1)], [], true));
        await StartAnotherProcess();
        var other = Network.OpenTable(new(table, metric));

        await Apply(restart: true, sweep: true);
        Assert.Empty(Host.Routes());
        Assert.Equal([$"{P1} {ViaA}"], RoutesOf(new(table, metric)));
        Assert.True(other.HasStaleRoutes);

        await other.Apply(new(true, [], [], [], true));
        Assert.Empty(Host.NexthopIds());
    }

    [Fact]
    public async Task Tables_that_change_at_the_same_time_each_end_as_they_were_told()
    {
        KernelSettings[] settings = [new(1000), new(1001), new(Metric: 111), new(511, 109)];
        var tables = Array.ConvertAll(settings, Network.OpenTable);

        await Task.WhenAll(tables.SelectMany((table, n) => Enumerable.Range(0, 100).Select(step =>
            table.Apply(new(true, [Group(1, Hop("a", $"10.0.1.{100 + step + n}"))], ManyRoutes(50, 1), [], true)))));

        for (var n = 0; n < settings.Length; n++)
        {
            var expected = ManyRoutes(50, 1).Select(route => $"{route.Prefix} via 10.0.1.{199 + n} dev a").ToList();
            await TestNamespace.Eventually(() => Assert.Equal(expected, RoutesOf(settings[n])));
        }

        await TestNamespace.Eventually(() => Assert.Equal(2 * settings.Length, Host.NexthopIds().Count));
    }

    [Fact]
    public async Task The_same_table_and_metric_open_again_only_once_they_are_closed()
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);

        Assert.Throws<InvalidOperationException>(() => Network.OpenTable(new()));
        Table.Dispose();

        Assert.True(Network.OpenTable(new()).HasStaleRoutes);
    }

    private List<string> RoutesOf(KernelSettings settings) => Host.Routes($"table {settings.Table} proto ospf metric {settings.Metric}");
}
