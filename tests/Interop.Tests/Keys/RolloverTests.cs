namespace Pawl.Interop.Tests.Keys;

public sealed class RolloverTests : InteropTest
{
    private static readonly TestKey Old = new(1, Algorithm.Md5, "old-secret");
    private static readonly TestKey New = new(2, Algorithm.HmacSha256, "new-secret");

    [Fact]
    public async Task A_rollover_by_lifetime_changes_no_neighbor_state()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var old = Old with { Algorithm = Algorithm.HmacSha1 };
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic(old)));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic(old)));
        var adjacency = await Adjacency.Between(pawl, bird);

        // The lifetimes are set once the adjacency is up, so that a slow start cannot outlast them.
        var (turn, end) = (TestKey.In(8), TestKey.In(11));
        var ending = old with { SendUntil = turn.AddSeconds(1), AcceptUntil = end };
        var ospf = link.Ospf(Keying.Cryptographic(ending, New with { SendFrom = turn }));
        await bird.Configure([ospf]);
        await pawl.Apply(ospf);
        var sent = await capture.Until(near, sent => sent[^1].Time > end);

        await adjacency.IsUndisturbed();
        Assert.All(sent.Where(packet => packet.Time < turn), packet => Assert.Equal(old.Id, packet.KeyId));
        foreach (var protocol in Bed.Protocols)
        {
            Assert.Equal(New.Id, sent.Last(packet => packet.IsOf(protocol)).KeyId);
            Assert.Equal(New.Id, (await pawl.Neighbor(far, protocol))?.KeyId);
            Injector.Send(far, link, capture.From(far).First(packet => packet.IsOf(protocol)));
            await Wait.Until(() => pawl.Interface(link, protocol), row => row.Dropped("key-not-valid") > 0);
        }
    }

    [Fact]
    public async Task A_rollover_by_apply_from_md5_to_hmac_sha_256_changes_no_neighbor_state_and_drops_no_packet()
    {
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic(Old)));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic(Old)));
        var adjacency = await Adjacency.Between(pawl, bird);
        var dropped = (await pawl.Interface(link)).AllDrops;

        await Both(Old, New with { Direction = KeyDirection.In });
        await Both(Old with { Direction = KeyDirection.In }, New);
        foreach (var node in new[] { near, far })
            await capture.Until(node, sent => sent[^1].KeyId == New.Id);
        await Both(New);

        await adjacency.IsUndisturbed();
        Assert.Equal(dropped, (await pawl.Interface(link)).AllDrops);
        Assert.True(capture.From(near)[^1].IsSignedWith(Keying.Cryptographic(New)));

        async Task Both(params TestKey[] keys)
        {
            await bird.Configure([link.Ospf(Keying.Cryptographic(keys))]);
            await pawl.Apply(link.Ospf(Keying.Cryptographic(keys)));
        }
    }

    [Fact]
    public async Task A_rollover_by_a_swapped_secret_file_changes_no_neighbor_state()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var (first, second) = (New with { Secret = "old-secret" }, New);
        var volume = await new SecretVolume(near.PathOf("secrets")).Put($"{first.Secret}\n");
        var bird = await Bird.Start(far, With(first));
        var pawl = await PawlRouter.Start(near, With(first.FromFile(volume.File)));
        var adjacency = await Adjacency.Between(pawl, bird);

        await volume.Put($"{second.Secret}\n");
        await capture.Until(near, sent => sent[^1].IsSignedWith(Keying.Cryptographic(second)));
        await bird.Configure([With(second)]);

        await adjacency.IsUndisturbed();

        // One key id has one secret, so the two sides disagree until both have changed. The dead interval must cover that.
        OspfInterface With(TestKey key) => link.Ospf(Keying.Cryptographic(key)) with { Dead = 10 };
    }
}
