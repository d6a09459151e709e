namespace Pawl.Edge.Tests.Linux;

public abstract class RouteRepairTests(IpFamily family) : TableFixture(family)
{
    private static readonly string[] Whole = [$"{P1} {ViaA}", $"{P2} {ViaA} {ViaB}"];

    [Theory]
    [InlineData("route delete " + P1)]
    [InlineData("route delete " + P1 + "\nroute delete " + P2)]
    [InlineData("nexthop flush")]
    [InlineData("nexthop flush dev b")]
    [InlineData("link set dev a down\nlink set dev a up")]
    [InlineData("link set dev b down\nlink set dev b up")]
    public async Task What_is_deleted_behind_Pawls_back_returns(string commands)
    {
        await Install();

        Host.Ip(commands);

        await RoutesBecome(Whole);
        await TestNamespace.Eventually(() => Assert.Equal(4, Host.NexthopIds().Count));
        await TroubleEnds();
    }

    [Fact]
    public async Task A_nexthop_that_someone_edited_is_put_right()
    {
        await Install();

        Host.Ip($"nexthop replace id {Host.Show("nexthop show dev a")[0]["id"]} via 10.0.1.77 dev a");

        await RoutesBecome(Whole);
        await TestNamespace.Eventually(() => Assert.Equal(4, Host.NexthopIds().Count));
    }

    [Theory]
    [InlineData("a")]
    [InlineData("a-peer")]
    public async Task A_link_that_is_down_or_without_carrier_is_trouble_until_it_returns(string end)
    {
        await Install();

        Host.Ip($"link set dev {end} down");
        await RoutesBecome($"{P2} {ViaB}");
        await TestNamespace.Eventually(() => Assert.Matches($"{P1} is not installed: .* 10.0.1.2 on a ", Trouble ?? ""));

        Host.Ip($"link set dev {end} up");
        await RoutesBecome(Whole);
        await TroubleEnds();
    }

    [Fact]
    public async Task Routes_wait_for_their_link_and_follow_it_when_it_is_made_anew()
    {
        await Apply([Group(1, Hop("c", "10.0.3.2"))], ManyRoutes(1000, 1));
        Assert.Equal("1000 routes are not installed, such as 100.0.0.0/24: there is no link named c.", Trouble);

        for (var run = 0; run < 2; run++)
        {
            await Host.AddLink("c", "10.0.3.1/24");
            await TestNamespace.Eventually(() => Assert.Equal(1000, Host.Routes().Count));
            Host.Ip("link delete c");
        }
    }

    [Fact]
    public async Task A_group_that_moves_to_a_dead_link_stops_using_its_old_path_until_it_moves_back()
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);
        Host.Ip("link set dev b down");

        await Apply([Group(1, B)]);
        Assert.Empty(Host.Routes());

        await Apply([Group(1, A)]);
        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
        Assert.Null(Table.Trouble);
    }

    [Fact]
    public async Task A_change_right_after_a_flush_is_complete_when_it_returns()
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);
        Host.Ip("nexthop flush");

        await Apply([Group(1, B)], [Route(P2, 1)]);

        Assert.Equal([$"{P1} {ViaB}", $"{P2} {ViaB}"], Host.Routes());
    }

    [Fact]
    public async Task Renumbering_a_link_makes_its_gateway_on_link()
    {
        await Install();

        Host.Ip("address flush dev a", "address add 192.0.2.1/32 dev a");

        await TestNamespace.Eventually(() => Assert.Contains("onlink", Assert.Single(Host.Show("nexthop show dev a")).ToJsonString()));
        await RoutesBecome(Whole);
    }

    [Fact]
    public async Task Every_refusal_counts_when_thousands_of_prefixes_are_taken()
    {
        var routes = ManyRoutes(5000, 1);
        Host.Ip(routes.Select(route => $"route add {route.Prefix} {ViaB} metric 110 proto static"));

        await Apply([Group(1, A)], routes);
        Assert.StartsWith("5000 routes are not installed", Trouble);

        Host.Ip(routes.Select(route => $"route delete {route.Prefix} proto static"));
        await TestNamespace.Eventually(() => Assert.Equal(5000, Host.Routes().Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Random_changes_amid_flaps_and_flushes_end_in_the_table_that_was_asked_for(int seed)
    {
        var random = new Random(seed);
        string[] links = ["a", "b", "a-peer"];
        (Protocol.Routing.NextHop[] Hops, string Text)[] paths = [([A], ViaA), ([B], ViaB), ([A, B], $"{ViaA} {ViaB}")];
        var groups = new[] { 0, 1, 2 };
        var routes = new SortedDictionary<string, uint?>(StringComparer.Ordinal);
        await Apply([.. groups.Select(id => Group((uint)id, paths[id].Hops))]);

        var flapping = Task.Run(
            () =>
            {
                for (var i = 0; i < 30; i++)
                    Host.Ip($"link set dev {links[i % links.Length]} down", $"link set dev {links[i % links.Length]} up");
            },
            TestContext.Current.CancellationToken);
        do
        {
            var (id, prefix) = (random.Next(3), $"172.16.{random.Next(10, 40)}.0/24");
            (groups[id], routes[prefix]) = (random.Next(3), random.Next(4) is < 3 and var group ? (uint)group : null);
            await Apply([Group((uint)id, paths[groups[id]].Hops)], [Route(prefix, routes[prefix])]);
        }
        while (!flapping.IsCompleted);
        await flapping;

        await RoutesBecome([.. routes.Where(r => r.Value is not null).Select(r => $"{r.Key} {paths[groups[r.Value!.Value]].Text}")]);
        await Apply(restart: true, sweep: true);
        Assert.Empty(Host.NexthopIds());
    }

    private Task Install() => Apply([Group(1, A), Group(2, A, B)], [Route(P1, 1), Route(P2, 2)]);

    public sealed class Ipv4() : RouteRepairTests(IpFamily.Ipv4);

    public sealed class Ipv6() : RouteRepairTests(IpFamily.Ipv6);
}
