namespace Pawl.Interop.Tests.Adjacencies;

public sealed class ExtendedTests : InteropTest
{
    [Theory]
    [InlineData(Algorithm.HmacSha1)]
    [InlineData(Algorithm.HmacSha256)]
    [InlineData(Algorithm.HmacSha384)]
    [InlineData(Algorithm.HmacSha512)]
    public async Task Two_pawls_reach_full_and_again_after_one_is_killed(Algorithm algorithm)
    {
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Extended(new TestKey(70_000, algorithm)));
        var capture = await Capture.Start(near, link);
        var pawls = await Task.WhenAll(PawlRouter.Start(near, ospf), PawlRouter.Start(far, ospf));
        await near.Pings(far);
        await Adjacency.Between(pawls[0], pawls[1]);

        await pawls[1].Stop(Signal.Kill);
        var before = capture.From(far)[^1].Sequence;
        await pawls[1].Start();

        await Task.WhenAll(near.Tells(far), far.Tells(near));
        await Adjacency.Between(pawls[0], pawls[1]);
        await near.Pings(far);
        Assert.True(capture.From(far)[^1].Sequence.BootCount > before.BootCount);
        Assert.All(capture.Packets(), packet => Assert.True(packet.IsSignedWith(ospf.Keying)));
        Assert.Equal(70_000u, (await pawls[0].Neighbor(far))?.KeyId);
    }
}
