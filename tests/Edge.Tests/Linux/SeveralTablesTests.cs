using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Tests.Linux;

public abstract class SeveralTablesTests(IpFamily family) : TableFixture(family)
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

        var other = Network.OpenTable(Settings(table, metric));
        Assert.False(other.HasStaleRoutes);
        await other.Apply(new(true, [Group(1, A, B)], [Route(P1, 1), Route(P2, 1)], [], true));
        Assert.Equal([$"{P1} {ViaA} {ViaB}", $"{P2} {ViaA} {ViaB}"], RoutesOf(Settings(table, metric)));
        await other.Apply(new(true, [], [], [], true));

        Assert.Empty(RoutesOf(Settings(table, metric)));
        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
        Assert.Equal(nexthops, Host.NexthopIds());
    }

    [Fact]
    public async Task Under_another_protocol_groups_are_used_again_across_a_restart_and_go_with_the_last_route()
    {
        var settings = Settings(254, 111) with { Protocol = 89 };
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
        await Network.OpenTable(Settings(table, metric)).Apply(new(true, [Group(1, A)], [Route(P1, 1)], [], true));
        await StartAnotherProcess();
        var other = Network.OpenTable(Settings(table, metric));

        await Apply(restart: true, sweep: true);
        Assert.Empty(Host.Routes());
        Assert.Equal([$"{P1} {ViaA}"], RoutesOf(Settings(table, metric)));
        Assert.True(other.HasStaleRoutes);

        await other.Apply(new(true, [], [], [], true));
        Assert.Empty(Host.NexthopIds());
    }

    [Fact]
    public async Task Tables_that_change_at_the_same_time_each_end_as_they_were_told()
    {
        KernelSettings[] settings = [Settings(1000, 110), Settings(1001, 110), Settings(254, 111), Settings(511, 109)];
        var tables = Array.ConvertAll(settings, Network.OpenTable);

        await Task.WhenAll(tables.SelectMany((table, n) => Enumerable.Range(0, 100).Select(step =>
            table.Apply(new(true, [Group(1, Hop("a", $"10.0.1.{100 + step + n}"))], ManyRoutes(50, 1), [], true)))));

        for (var n = 0; n < settings.Length; n++)
        {
            var expected = ManyRoutes(50, 1).Select(route => Host.Map.Undo($"{route.Prefix} via 10.0.1.{199 + n} dev a")).ToList();
            await TestNamespace.Eventually(() => Assert.Equal(expected, RoutesOf(settings[n])));
        }

        await TestNamespace.Eventually(() => Assert.Equal(2 * settings.Length, Host.NexthopIds().Count));
    }

    [Fact]
    public async Task The_same_table_and_metric_open_again_only_once_they_are_closed()
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);

        Assert.Throws<InvalidOperationException>(() => Network.OpenTable(Main));
        Table.Dispose();

        Assert.True(Network.OpenTable(Main).HasStaleRoutes);
    }

    private List<string> RoutesOf(KernelSettings settings)
    {
        var metric = Family == IpFamily.Ipv6 && settings.Metric == 0 ? 1024 : settings.Metric;
        return Host.Routes($"table {settings.Table} proto ospf metric {metric}");
    }

    public sealed class Ipv4() : SeveralTablesTests(IpFamily.Ipv4);

    public sealed class Ipv6() : SeveralTablesTests(IpFamily.Ipv6);
}
