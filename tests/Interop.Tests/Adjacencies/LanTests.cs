namespace Pawl.Interop.Tests.Adjacencies;

public sealed class LanTests : InteropTest
{
    [Theory]
    [InlineData("dr", 9, 0, 5)]
    [InlineData("backup", 5, 9, 0)]
    [InlineData("dr-other", 0, 5, 9)]
    public async Task Pawl_takes_each_role_on_a_lan_with_bird_and_frr(string role, int pawlPriority, int birdPriority, int frrPriority)
    {
        Bed.Protocols = Protocols.All;
        Node[] nodes = [await Bed.Node(1), await Bed.Node(2), await Bed.Node(3, Protocols.DualStack)];
        var lan = await Bed.Lan(1, nodes);
        var ospf = lan.Ospf(Keying.Named("md5"));
        var capture = await Capture.Start(nodes[0], lan);
        Func<Task<Router>>[] starts =
        [
            async () => await PawlRouter.Start(nodes[0], ospf with { Priority = pawlPriority }),
            async () => await Bird.Start(nodes[1], ospf with { Priority = birdPriority }),
            async () => await Frr.Start(nodes[2], ospf with { Priority = frrPriority }),
        ];

        // An election does not pre-empt, so the intended DR is heard before its backup starts, however slow either is.
        var routers = new List<Router>();
        foreach (var (_, start) in new[] { pawlPriority, birdPriority, frrPriority }.Zip(starts).OrderByDescending(pair => pair.First))
        {
            routers.Add(await start());
            await capture.Hellos(routers[^1].Node, 1);
        }

        var pawl = routers.OfType<PawlRouter>().Single();
        foreach (var (from, to) in new[] { (0, 1), (0, 2), (1, 2) })
            await nodes[from].Pings(nodes[to]);
        await pawl.Becomes(lan, role);
        foreach (var peer in routers.Except([pawl]))
            await Adjacency.Between(pawl, peer);
        foreach (var (node, protocol) in nodes.SelectMany(node => node.Protocols, (node, protocol) => (node, protocol)))
        {
            // OSPFv2 names them by their addresses, and OSPFv3 by their router IDs.
            var elected = routers[..2].ConvertAll(it => protocol == RoutingProtocol.Ospfv2 ? $"{lan.Address(it.Node)}" : it.Node.Id);
            if (routers[..2].TrueForAll(router => router.Node.Protocols.Contains(protocol)))
            {
                await capture.Until(node, sent => sent.Last(packet => packet.IsOf(protocol)).Body is Hello hello
                    && elected.SequenceEqual([$"{hello.Designated}", $"{hello.Backup}"]));
            }
        }

        await Task.WhenAll(nodes[0].Tells(nodes[1]), nodes[1].Tells(nodes[2]), nodes[2].Tells(nodes[0]));
        await Task.WhenAll(nodes.Select(node => node.RoutesBothFamiliesAlike()));
        await LearnedRoute.Appears(routers.OfType<Bird>().Single(), nodes[0].Loopback, "intra-area", 10);
        await LearnedRoute.Appears(pawl, nodes[1].Loopback, "intra-area", 10);
    }

    [Fact]
    public async Task Pawl_takes_over_when_the_designated_router_dies()
    {
        Bed.Protocols = Protocols.DualStack;

        // When the DR dies, FRR 8.4's ospf6d leaves the LAN out of its router-LSA, whoever takes over. A BIRD stands in for it.
        var (near, far, dying, other) = (await Bed.Node(1), await Bed.Node(2, Protocols.V2), await Bed.Node(3), await Bed.Node(4));
        var lan = await Bed.Lan(1, near, far, dying, other);
        await Bird.Start(other, lan.Ospf() with { Priority = 0 });
        var designated = await Bird.Start(dying, lan.Ospf() with { Priority = 9 });
        await Frr.Start(far, lan.Ospf() with { Priority = 0 });
        var pawl = await PawlRouter.Start(near, lan.Ospf());
        await near.Pings(dying);
        await pawl.Becomes(lan, "backup");

        await designated.Stop(Signal.Kill);

        await near.Forgets(dying.Loopback);
        await pawl.Becomes(lan, "dr");
        await far.Forgets(dying.Loopback);
        await Task.WhenAll(near.Tells(far), far.Tells(near), other.Tells(near));
        await near.Tells(other);
    }
}
