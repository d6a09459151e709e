namespace Pawl.Interop.Tests.Networks;

public sealed class LinkOptionTests : InteropTest
{
    [Fact]
    public async Task Each_disagreement_with_bird_is_shown_and_mended_live_under_an_instance_id_and_ttl_security()
    {
        var (near, far, link) = await Pair();
        var right = link.Ospf(Keying.Cryptographic()) with { Options = new() { InstanceId = 7, TtlSecurity = true } };
        var bird = await Bird.Start(far, right with { Options = new() { InstanceId = 7 } });
        var pawl = await PawlRouter.Start(near, right with { Area = "0.0.0.1", Hello = 2, Options = new() { TtlSecurity = true } });

        await pawl.Drops(link, "bad-ttl");
        Assert.True((await pawl.HintsAtNeighbor("bad-ttl")).Unverified);

        await bird.Configure([right]);
        var row = await Wait.Until(() => pawl.Neighbor(far), row => row is not null);
        Assert.Equal("down", row!.State);
        Assert.Contains("instance ID is 7 there and 0 here", row.Hint);
        Assert.Contains("area is 0.0.0.0 there and 0.0.0.1 here", row.Hint);
        Assert.Contains("`hello-interval` is 1 there and 2 here", row.Hint);

        await pawl.Apply(right);
        await Adjacency.Between(pawl, bird);
        await near.Pings(far);
        Assert.Null((await pawl.Neighbor(far))!.Hint);
    }

    [Fact]
    public async Task Mtu_ignore_joins_pawl_to_a_larger_frr_and_a_smaller_one()
    {
        var (large, middle, small) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (up, down) = (await Testbed.Link(1, large, middle), await Testbed.Link(2, middle, small));
        await middle.Ip($"link set {up.Name} mtu 1400");
        await small.Ip($"link set {down.Name} mtu 600");
        var ignoring = new LinkOptions { MtuIgnore = true };

        await Task.WhenAll(Frr.Start(large, up.Ospf()), Frr.Start(small, down.Ospf() with { Options = ignoring }));
        var pawl = await PawlRouter.Start(middle, up.Ospf(), down.Ospf());

        await small.Pings(middle);
        var row = await Wait.Until(() => pawl.Neighbor(large), row => row?.Hint is not null);
        Assert.Equal("exstart", row!.State);
        Assert.Contains("MTU is 1500 there and 1400 here", row.Hint);

        await pawl.Apply(up.Ospf() with { Options = ignoring }, down.Ospf());
        await small.Pings(large);
    }

    [Fact]
    public async Task Pawl_describes_less_to_a_bird_that_has_the_database_and_backs_off_when_it_is_not_acknowledged()
    {
        var (near, far, link) = await Pair();
        var (ospf, externals) = (link.Ospf() with { Retransmit = 1 }, External.Many(1000));
        var bird = await Bird.Start(far, [ospf with { Retransmit = 2 }], externals);
        var pawl = await PawlRouter.Start(near, ospf);
        await Wait.Until(near.OspfRoutes, routes => routes.Length > externals.Length);
        var capture = await Capture.Start(near, link);

        (await pawl.Command("clear", "neighbor", far.Id)).Expect(0);
        await capture.Until(near, packets => packets.Any(packet => packet.Body is DatabaseDescription { Bits: DescriptionBits.None }));
        await Adjacency.Between(pawl, bird);
        var described = capture.From(near).Select(packet => packet.Body).OfType<DatabaseDescription>().Distinct();
        Assert.InRange(described.Sum(packet => packet.Headers.Count), 1, externals.Length * 3 / 4);

        await near.Run("nft", """
            add table ip deaf
            add chain ip deaf input { type filter hook input priority 0; }
            add rule ip deaf input ip protocol 89 @nh,168,8 { 4, 5 } drop
            """);
        await near.Tells(far);
        await Wait.Until(() => Ages(capture.From(near)), ages => ages.Zip(ages.Skip(1)).Any(pair => pair.Second - pair.First >= 4));
    }

    /// <summary>Of each copy of the latest LSA that was sent.</summary>
    private static int[] Ages(Packet[] packets)
    {
        var lsas = packets.Select(packet => packet.Body).OfType<LinkStateUpdate>().SelectMany(update => update.Lsas).ToList();
        var copies = lsas.Where(lsa => (lsa.Key, lsa.Header.Sequence) == (lsas[^1].Key, lsas[^1].Header.Sequence));
        return [.. copies.Select(lsa => (int)lsa.Age)];
    }
}
