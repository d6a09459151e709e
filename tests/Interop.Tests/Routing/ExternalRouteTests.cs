namespace Pawl.Interop.Tests.Routing;

public sealed class ExternalRouteTests : InteropTest
{
    [Fact]
    public async Task Externals_of_both_types_are_installed_and_a_forwarding_address_is_the_gateway()
    {
        Bed.Protocols = Protocols.All;
        var (near, far, gateway) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var lan = await Bed.Lan(1, near, far, gateway);
        External[] externals =
        [
            new("172.20.1.0/24", Type: 1, Metric: 30),
            new("172.20.2.0/24", Type: 2, Metric: 30, Tag: 7),
            new("0.0.0.0/0", Type: 2, Metric: 5),
            new("172.20.3.0/24", Gateway: lan.Address(gateway)),
        ];
        var bird = await Bird.Start(far, [lan.Ospf()], externals);
        var pawl = await PawlRouter.Start(near, lan.Ospf());

        foreach (var external in externals[..^1])
            await near.Learns(external.Prefix, lan.Address(far));
        foreach (var family in near.Families)
            await near.Learns(family, externals[^1].Prefix, family.Twin(lan.Address(gateway)));
        await LearnedRoute.Appears(pawl, "172.20.1.0/24", "external-1", 40);
        await LearnedRoute.Appears(pawl, "172.20.2.0/24", "external-2", 30);
        Assert.Equal(Bed.Protocols.Length, (await pawl.Routes()).Count(route => route.Tag == 7));

        await bird.Configure([lan.Ospf()], externals[1..]);
        await near.Forgets(externals[0].Prefix);
        await Wait.Until(near.OspfRoutes, routes => routes.Length == 4 * Bed.Protocols.Length);
    }

    [Fact]
    public async Task Too_many_externals_raise_an_alarm_and_are_learned_once_the_limit_is_raised()
    {
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Cryptographic());
        var bird = await Bird.Start(far, [ospf], External.Many(99));
        var pawl = await new PawlRouter(near).Write(Limit(100), ospf).Start();
        var adjacency = await Adjacency.Between(pawl, bird);
        await Wait.Until(near.OspfRoutes, routes => routes.Length == 100);
        Assert.Empty(await pawl.Alarms());

        await bird.Configure([ospf], External.Many(101));
        await pawl.Drops(link, "database-full");
        await pawl.Raises("database-overflow");
        await Wait.Until(near.OspfRoutes, routes => routes.Length == 101);

        await pawl.Apply(Limit(200), ospf);
        await Wait.Until(near.OspfRoutes, routes => routes.Length == 102);
        Assert.Empty(await pawl.Alarms());
        await adjacency.IsUndisturbed();

        static Policy Limit(int most) => new() { ForPawl = new { Database = new { MaxExternals = most } } };
    }

    [Fact]
    public async Task Ten_thousand_externals_enter_the_kernel_and_leave_it_when_bird_goes()
    {
        var (near, far, link) = await Pair();
        var externals = External.Many(10_000);
        var bird = await Bird.Start(far, [link.Ospf(Keying.Cryptographic())], externals);
        await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic()));

        var routes = await Wait.Until(near.OspfRoutes, routes => routes.Length > externals.Length);
        Assert.Equal(externals.Select(route => route.Prefix).Append(far.Loopback).Order(), routes.Select(route => route.Prefix).Order());
        Assert.All(routes, route => Assert.Equal([link.Address(far)], route.Gateways));

        await bird.Stop(Signal.Kill);
        await Wait.Until(near.OspfRoutes, routes => routes is []);
    }
}
