using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Edge.Tests.Linux;

public abstract class RouteInstallationTests(IpFamily family) : TableFixture(family)
{
    [Fact]
    public async Task Routes_show_their_gateways_and_groups_share_their_members()
    {
        await Apply([Group(1, A), Group(2, A, B, A)], [Route("0.0.0.0/0", 1), Route(P1, 2), Route("192.0.2.1/32", 1)]);

        Assert.Equal([$"default {ViaA}", $"{P1} {ViaA} {ViaB}", $"192.0.2.1 {ViaA}"], Host.Routes());
        Assert.Equal((2, 4), (Host.Show("nexthop show groups").Count, Host.NexthopIds().Count));
        Assert.Null(Table.Trouble);
    }

    [Fact]
    public async Task A_changed_group_keeps_its_kernel_id_and_frees_the_member_that_it_dropped()
    {
        await Apply([Group(1, A)], [Route(P1, 1)]);
        var id = (uint)Host.Show($"route show {P1}")[0]["nhid"]!;

        await Apply([Group(1, B)]);

        Assert.Equal([$"{P1} {ViaB}"], Host.Routes());
        Assert.Equal((id, 2), ((uint)Host.Show($"route show {P1}")[0]["nhid"]!, Host.NexthopIds().Count));
    }

    [Fact]
    public async Task A_prefix_that_changes_group_has_its_new_route_before_it_loses_the_old()
    {
        await Apply([Group(1, A), Group(2, B)], [Route(P1, 1)]);
        using var observer = new NetlinkSocket(Host.CreateSocket);
        observer.JoinRoutes(Family);

        await Apply(routes: [Route(P1, 2)], retired: [new(1)]);

        var seen = new List<MessageType>();
        observer.Drain(message => seen.Add(message.Type));
        Assert.Equal([MessageType.NewRoute, MessageType.DeleteRoute], seen);
        Assert.Equal([$"{P1} {ViaB}"], Host.Routes());
    }

    [Fact]
    public async Task Withdrawing_and_retiring_leave_only_what_is_still_used()
    {
        await Apply([Group(1, A), Group(2, A, B)], [Route(P1, 1), Route(P2, 2)]);

        await Apply(routes: [Route(P2, null), Route("192.0.2.0/24", null)], retired: [new(2)]);

        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
        Assert.Equal(2, Host.NexthopIds().Count);
    }

    [Fact]
    public async Task Calls_take_effect_in_order_and_closing_finishes_them()
    {
        var calls = Enumerable.Range(0, 100)
            .Select(i => Apply([Group(1, i % 2 == 0 ? A : B)], [Route(P1, i % 3 == 0 ? 1u : null)])).ToList();

        Table.Dispose();

        Assert.All(calls, call => Assert.True(call.IsCompletedSuccessfully));
        Assert.Equal([$"{P1} {ViaB}"], Host.Routes());
    }

    [Fact]
    public async Task Only_a_gateway_outside_the_subnets_of_its_link_is_on_link()
    {
        await Apply([Group(1, A, Hop("a", "192.0.2.9"))], [Route(P1, 1)]);

        Assert.Equal([$"{P1} {ViaA} via 192.0.2.9 dev a"], Host.Routes());
        Assert.Equal(["192.0.2.9"], Host.Show("nexthop").Where(n => n["flags"]!.AsArray().Count > 0).Select(n => (string?)n["gateway"]));
    }

    [Theory]
    [InlineData("address flush dev a")]
    [InlineData("address flush dev a\naddress add 192.0.2.1/32 dev a")]
    [InlineData("address flush dev a\naddress add 192.0.2.1/32 dev a\naddress add 10.0.1.1/24 dev b")]
    public async Task A_gateway_on_an_unnumbered_link_is_on_link(string unnumbering)
    {
        Host.Ip(unnumbering);

        await Apply([Group(1, A)], [Route(P1, 1), Route("10.0.1.2/32", 1)]);

        await RoutesBecome($"10.0.1.2 {ViaA}", $"{P1} {ViaA}");
        Assert.Contains("onlink", Host.Show("nexthop show dev a")[0].ToJsonString());
        Assert.Equal("a", (string?)Host.Show("route get 172.16.1.9")[0]["dev"]);
    }

    [Fact]
    public async Task A_gateway_works_in_a_subnet_that_has_no_route_of_its_own()
    {
        Host.Ip("route delete 10.0.1.0/24 dev a");

        await Apply([Group(1, A)], [Route(P1, 1)]);

        Assert.Equal([$"{P1} {ViaA}"], Host.Routes());
    }

    [Fact]
    public async Task A_step_that_names_an_unknown_group_is_refused_whole()
    {
        var error = await Assert.ThrowsAsync<ArgumentException>(() => Apply([Group(1, A)], [Route(P1, 1), Route(P2, 7)]));
        var ofOtherFamily = A with { Address = IpAddress.Parse(Family == IpFamily.Ipv4 ? "fe80::2" : "10.0.1.2") };
        await Assert.ThrowsAsync<ArgumentException>(() => Apply([Group(1, ofOtherFamily)]));
        await Apply([Group(2, B)], [Route(P2, 2)]);

        Assert.Contains("group 7", error.Message);
        Assert.Equal([$"{P2} {ViaB}"], Host.Routes());
    }

    [Fact]
    public async Task Fifty_thousand_routes_are_installed_moved_adopted_and_removed()
    {
        var routes = ManyRoutes(50_000, 1);
        await Timed("install", () => Apply([Group(1, A)], routes));
        Assert.Equal(50_000, Host.Routes().Count(route => route.EndsWith(ViaA, StringComparison.Ordinal)));

        await Timed("move", () => Apply([Group(1, B)]));
        Assert.Equal(50_000, Host.Routes().Count(route => route.EndsWith(ViaB, StringComparison.Ordinal)));

        await StartAnotherProcess();
        await Timed("adopt and replace", () => Apply([Group(1, A)], routes, restart: true, sweep: true));
        Assert.Equal(50_000, Host.Routes().Count(route => route.EndsWith(ViaA, StringComparison.Ordinal)));

        await Timed("remove", () => Apply(restart: true, sweep: true));
        Assert.Empty(Host.Routes());
        Assert.Empty(Host.NexthopIds());
    }

    [Fact]
    public async Task The_filter_passes_only_what_others_do_to_this_table()
    {
        using var own = new NetlinkSocket(Host.CreateSocket);
        using var listener = new NetlinkSocket(Host.CreateSocket);
        var settings = Settings(1000, Family == IpFamily.Ipv4 ? 0u : 1024);
        var id = NexthopBlock.For(settings).At(5);
        ForeignChangeFilter.Attach(listener, own.Port, settings);
        listener.JoinRoutes(Family);
        listener.Join(NetlinkGroup.Nexthops);
        await Apply([Group(1, A)], [Route(P1, 1)]);

        Host.Ip($"nexthop add id 7 {ViaA}", $"route add {P1} {ViaA}", $"route add {P1} {ViaA} table 1000 metric 5");
        var request = new RouteRequest(RouteAction.Create, Host.Map.Network(P2), 7);
        Assert.Empty(own.Execute([request], (w, r) => KernelRoute.Write(w, r, settings)));
        Host.Ip($"nexthop add id {id} {ViaA}", $"route delete {P2} table 1000");

        var seen = new List<MessageType>();
        listener.Drain(message => seen.Add(message.Type));
        Assert.Equal([MessageType.NewNexthop, MessageType.DeleteRoute], seen);
    }

    private static async Task Timed(string step, Func<Task> action)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        await action();
        TestContext.Current.TestOutputHelper!.WriteLine($"{step}: {clock.ElapsedMilliseconds} ms");
    }

    public sealed class Ipv4() : RouteInstallationTests(IpFamily.Ipv4);

    public sealed class Ipv6() : RouteInstallationTests(IpFamily.Ipv6);
}
