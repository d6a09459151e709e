namespace Pawl.Interop.Tests.Replay;

public sealed class RecordedSessionTests : InteropTest
{
    [Fact]
    public async Task A_recorded_session_is_useless_after_the_neighbor_went_down_and_after_a_kill_and_restart()
    {
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Extended()));
        var neighbor = await PawlRouter.Start(far, link.Ospf(Keying.Extended()));
        await near.Pings(far);
        await capture.Until(far, sent => sent.DistinctBy(packet => packet.Type).Count() == 5);
        await neighbor.Stop(Signal.Kill);
        await near.Forgets(far.Loopback);
        await pawl.Sees(far, "down");
        var recording = capture.From(far);

        await IsRefused();

        await pawl.Stop(Signal.Kill);
        await pawl.Start();
        await pawl.Becomes(link, "point-to-point");
        await IsRefused();

        await neighbor.Start();
        await Adjacency.Between(pawl, neighbor);

        async Task IsRefused()
        {
            var before = await pawl.Interface(link);
            Injector.Send(far, link, recording);
            var after = await Wait.Until(
                () => pawl.Interface(link), row => row.Accepted + row.AllDrops >= before.Accepted + before.AllDrops + recording.Length);
            Assert.Equal((before.Accepted, before.Dropped("replayed") + recording.Length), (after.Accepted, after.Dropped("replayed")));
            Assert.Equal("down", await pawl.StateOf(far));
        }
    }
}
