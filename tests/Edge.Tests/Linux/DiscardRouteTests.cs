namespace Pawl.Edge.Tests.Linux;

public abstract class DiscardRouteTests(IpFamily family) : TableFixture(family)
{
    private const string Range = "172.16.0.0/16";
    private const string Discarded = Range + " blackhole";

    [Fact]
    public async Task A_range_discards_what_no_longer_prefix_matches_instead_of_leaving_it_to_the_default_route()
    {
        Host.Ip("link set lo up", $"route add 0.0.0.0/0 {ViaB}");
        Assert.Equal("b", LinkTo("172.16.9.9"));

        await Apply([Group(1), Group(2, A)], [Route(Range, 1), Route(P1, 2)]);

        Assert.Equal([Discarded, $"{P1} {ViaA}"], Host.Routes());
        Assert.Equal("a", LinkTo("172.16.1.9"));
        Assert.Contains("Invalid argument", Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => LinkTo("172.16.9.9")).Message);
        Assert.Null(Table.Trouble);
    }

    [Fact]
    public async Task A_range_may_cover_the_gateways_of_other_routes()
    {
        Host.Ip("link set lo up");
        await Apply([Group(1)], [Route("10.0.0.0/8", 1)]);

        await Apply([Group(2, A, Hop("b", "10.9.9.9"))], [Route(P1, 2)]);

        Assert.Equal(["10.0.0.0/8 blackhole", $"{P1} {ViaA} via 10.9.9.9 dev b"], Host.Routes());
    }

    [Fact]
    public async Task A_route_turns_between_discarding_and_forwarding_with_its_group_or_by_changing_group()
    {
        Host.Ip("link set lo up");
        await Apply([Group(1), Group(2)], [Route(Range, 1)]);

        await Apply([Group(1, A, B)]);
        Assert.Equal([$"{Range} {ViaA} {ViaB}"], Host.Routes());
        await Apply(routes: [Route(Range, 2)]);
        Assert.Equal([Discarded], Host.Routes());
        await Apply(routes: [Route(Range, 1)]);
        Assert.Equal([$"{Range} {ViaA} {ViaB}"], Host.Routes());
        await Apply([Group(1)]);
        Assert.Equal([Discarded], Host.Routes());

        await Apply(routes: [Route(Range, null)], retired: [new(1), new(2)]);
        Assert.Empty(Host.Routes());
        Assert.Empty(Host.NexthopIds());
    }

    [Fact]
    public async Task Discard_routes_are_adopted_and_swept_but_those_of_another_program_are_not()
    {
        Host.Ip("link set lo up", $"route add blackhole {P2} proto ospf metric 110");
        await Apply([Group(1)], [Route(Range, 1), Route(P1, 1)]);
        await StartAnotherProcess();
        Assert.Equal([Discarded, $"{P1} blackhole", $"{P2} blackhole"], Host.Routes());

        await Apply([Group(5)], [Route(Range, 5)], restart: true, sweep: true);

        Assert.Equal([Discarded, $"{P2} blackhole"], Host.Routes());
        Assert.Equal(2, Host.NexthopIds().Count);
    }

    [Theory]
    [InlineData("route delete " + Range)]
    [InlineData("nexthop flush")]
    [InlineData("link set lo down\nlink set lo up")]
    public async Task A_discard_route_that_is_deleted_returns(string commands)
    {
        Host.Ip("link set lo up");
        await Apply([Group(1)], [Route(Range, 1)]);

        Host.Ip(commands);

        await RoutesBecome(Discarded);
    }

    [Fact]
    public async Task A_discard_route_is_trouble_until_the_loopback_is_up()
    {
        await Apply([Group(1)], [Route(Range, 1)]);
        Assert.Contains("ip link set lo up", Trouble);

        Host.Ip("link set lo up");

        await RoutesBecome(Discarded);
        await TroubleEnds();
    }

    private string? LinkTo(string address) => (string?)Host.Show($"route get {address}")[0]["dev"];

    public sealed class Ipv4() : DiscardRouteTests(IpFamily.Ipv4);

    public sealed class Ipv6() : DiscardRouteTests(IpFamily.Ipv6);
}
