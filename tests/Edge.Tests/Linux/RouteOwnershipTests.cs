using Pawl.Edge.Linux.Forwarding;

namespace Pawl.Edge.Tests.Linux;

public abstract class RouteOwnershipTests(IpFamily family) : TableFixture(family)
{
    [Fact]
    public async Task The_ospf_routes_of_another_daemon_survive_adoption_and_a_clean_stop()
    {
        Host.Ip(
            $"nexthop add id 12 {ViaB} proto ospf", $"nexthop add id {NexthopBlock.For(Main).At(1)} {ViaB} proto static",
            $"route add {P1} nhid 12 proto ospf metric 20", $"route add {P2} nhid 12 proto ospf metric 110",
            $"route add 172.16.3.0/24 {ViaB} proto ospf metric 110");
        var (routes, nexthops) = (Host.Routes("proto ospf"), Host.NexthopIds());
        await StartAnotherProcess();

        await Apply([Group(1, A)], [Route(P1, 1), Route(P2, 1)], restart: true, sweep: true);
        Assert.Contains($"{P1} {ViaA}", Host.Routes());
        await Apply(restart: true, sweep: true);

        Assert.Equal(routes, Host.Routes("proto ospf"));
        Assert.Equal(nexthops, Host.NexthopIds());
    }

    [Fact]
    public async Task A_static_route_at_the_same_metric_stays_and_is_trouble_until_it_goes()
    {
        Host.Ip($"route add {P1} {ViaB} metric 110");

        await Apply([Group(1, A)], [Route(P1, 1), Route(P2, 1)]);

        Assert.Equal([$"{P1} {ViaB}"], Host.Routes(P1));
        Assert.StartsWith($"The route to {P1} is not installed: another program has this prefix at metric 110", Trouble);

        Host.Ip($"route delete {P1}");
        await RoutesBecome($"{P1} {ViaA}", $"{P2} {ViaA}");
        await TroubleEnds();
    }

    [Theory]
    [InlineData("replace")]
    [InlineData("prepend")]
    [InlineData("append")]
    public async Task A_static_route_put_beside_or_over_Pawls_survives_a_move_and_a_withdrawal(string verb)
    {
        await Apply([Group(1, A), Group(2, B)], [Route(P1, 1)]);
        Host.Ip($"route {verb} {P1} via 10.0.1.99 metric 110");

        await Apply(routes: [Route(P1, 2)]);
        await Apply(routes: [Route(P1, null)]);

        Assert.Equal([$"{P1} via 10.0.1.99 dev a"], Host.Routes(P1));
    }

    [Theory]
    [InlineData(1000u, 110u)]
    [InlineData(254u, 111u)]
    [InlineData(254u + 4096, 110u)] // The same block of ids as the main table's.
    public async Task Another_Pawl_table_keeps_its_routes_and_nexthops(uint table, uint metric)
    {
        var other = Host.Open().OpenTable(Settings(table, metric));
        await other.Apply(new(true, [Group(1, A)], [Route(P1, 1)], [], true));
        other.Dispose();
        var nexthops = Host.NexthopIds();
        await StartAnotherProcess();

        await Apply([Group(1, A)], [Route(P1, 1)], restart: true, sweep: true);
        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
        await Apply(restart: true, sweep: true);

        Assert.Equal([$"{P1} {ViaA}"], Host.Routes($"table {table} metric {metric}"));
        Assert.Equal(nexthops, Host.NexthopIds());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Stale_routes_forward_until_they_are_named_again_or_swept(bool killed)
    {
        Assert.False(Table.HasStaleRoutes);
        await Apply([Group(1, A)], [Route(P1, 1), Route(P2, 1)]);
        if (killed)
            await StartAnotherProcess();
        Assert.Equal(killed, Table.HasStaleRoutes);

        await Apply([Group(1, B)], restart: true);
        Assert.Equal([$"{P1} {ViaA}", $"{P2} {ViaA}"], Host.Routes());

        await Apply(routes: [Route(P1, 1)]);
        Assert.Equal([$"{P1} {ViaB}", $"{P2} {ViaA}"], Host.Routes());
        Assert.True(Table.HasStaleRoutes);

        await Apply(sweep: true);
        Assert.False(Table.HasStaleRoutes);
        Assert.Equal([$"{P1} {ViaB}"], Host.Routes());
        Assert.Equal(2, Host.NexthopIds().Count);
    }

    [Fact]
    public async Task Nothing_is_stale_once_every_route_is_named_again_or_withdrawn()
    {
        await Apply([Group(1, A)], [Route(P1, 1), Route(P2, 1)]);

        await Apply([Group(1, B)], [Route(P1, 1)], restart: true);
        Assert.True(Table.HasStaleRoutes);

        await Apply(routes: [Route(P2, null)]);
        Assert.False(Table.HasStaleRoutes);
    }

    [Fact]
    public async Task Restarts_that_never_reach_their_sweep_leak_nothing()
    {
        for (var run = 0u; run < 10; run++)
        {
            await Apply([Group(run, A, B), Group(100, Hop("a", $"10.0.1.{run + 10}"))], [Route(P1, run)], restart: true);
            Assert.Equal(5, Host.NexthopIds().Count);
            await StartAnotherProcess();
        }

        await Apply(restart: true, sweep: true);
        Assert.Empty(Host.NexthopIds());
    }

    [Fact]
    public async Task A_move_that_a_crash_cut_short_leaves_one_route()
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);
        Table.Dispose();
        var block = NexthopBlock.For(Main);
        var id = block.At(Host.NexthopIds()[0] + 1000);
        Host.Ip($"nexthop add id {id} {ViaB} proto ospf", $"route append {P1} nhid {id} proto ospf metric 110");

        await StartAnotherProcess();
        await Apply(restart: true);

        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
        Assert.Equal(2, Host.NexthopIds().Count);
    }

    public sealed class Ipv4() : RouteOwnershipTests(IpFamily.Ipv4);

    public sealed class Ipv6() : RouteOwnershipTests(IpFamily.Ipv6);
}
