namespace Pawl.Edge.Tests.Linux;

public abstract class ForeignRouteTests(IpFamily family) : TableFixture(family)
{
    /// <summary>A new link's late addresses cause listings too, so a round is tried until it has none.</summary>
    [Fact]
    public async Task A_route_that_is_added_replaced_or_deleted_is_followed_without_a_listing()
    {
        var follower = new RouteFollower(Network, Family);
        for (var attempt = 1; ; attempt++)
        {
            var listings = follower.Listings;
            await Becomes($"route add {P1} {ViaA} metric 20", "10.0.1.2");
            await Becomes($"route add {P1} {ViaB} metric 10", "10.0.2.2");
            await Becomes($"route replace {P1} via 10.0.2.3 dev b metric 10", "10.0.2.3");
            await Becomes($"route del {P1} metric 10", "10.0.1.2");
            await Becomes($"route del {P1}");
            if (follower.Listings == listings)
                return;
            Assert.InRange(attempt, 1, 20);
        }

        Task Becomes(string command, params string[] gateways)
        {
            Host.Ip(command);
            return TestNamespace.Eventually(() =>
                Assert.Equal(gateways.Select(Host.Map.Address), follower.Routes.Select(route => route.Path!.Gateway)));
        }
    }

    [Fact]
    public async Task After_any_changes_what_was_followed_is_what_a_new_listing_gives()
    {
        var random = new Random(1);
        var follower = new RouteFollower(Network, Family);
        var gateway = 2;
        for (var round = 0; round < 40; round++)
        {
            Host.Ip([.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Change())]);
            await using var other = Host.Open();
            var fresh = new RouteFollower(other, Family);
            await TestNamespace.Eventually(() => Assert.Equal((true, fresh.Routes), (fresh.Listings > 0, follower.Routes)));
        }

        string Change()
        {
            var route = $"{(random.Next(2) == 0 ? P1 : P2)} metric {10 * random.Next(1, 3)}";
            var via = $"via 10.0.{random.Next(1, 3)}.{++gateway}";
            return random.Next(9) switch
            {
                0 or 1 => $"route replace {route} {via}",
                2 => $"route append {route} {via}",
                3 => $"route replace {route} nexthop {via} nexthop {ViaB}",
                4 => $"route replace {(random.Next(2) == 0 ? "blackhole" : "throw")} {route}",
                5 => $"route replace {route} {via} proto ospf",
                6 => $"route replace {route} {via} table 7",
                7 => $"route append {route} {via}\nroute del {route} {via}",
                _ => $"route replace {route} {via}\nroute del {route}",
            };
        }
    }

    public sealed class Ipv4() : ForeignRouteTests(IpFamily.Ipv4)
    {
        [Fact]
        public async Task A_route_stays_when_one_that_differs_only_in_its_mtu_is_deleted()
        {
            var follower = new RouteFollower(Network, Family);
            for (var round = 1; round <= 5; round++)
            {
                Host.Ip($"route append {P1} {ViaA} mtu {1400 + round}");
                if (round > 1)
                    Host.Ip($"route del {P1} {ViaA} mtu {1399 + round}");

                // Notifications come in order, so this one shows that those above have been taken.
                Host.Ip($"route replace {P2} via 10.0.2.{10 + round}");
                await TestNamespace.Eventually(() => Assert.Equal(
                    ["10.0.1.2", $"10.0.2.{10 + round}"], follower.Routes.Select(route => $"{route.Path!.Gateway}").Order()));
            }
        }
    }

    public sealed class Ipv6() : ForeignRouteTests(IpFamily.Ipv6);
}
