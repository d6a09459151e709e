namespace Pawl.Interop.Tests.Replay;

public sealed class RecordedSessionTests : InteropTest
{
    [Fact]
    public async Task A_recorded_session_is_useless_after_the_neighbor_went_down_and_after_a_kill_and_restart()
    {
        Bed.Protocols = Protocols.All;
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Extended()));
        var neighbor = await PawlRouter.Start(far, link.Ospf(Keying.Extended()));

        await IsUseless(pawl, far, link, capture, () => neighbor.Stop(Signal.Kill));

        await neighbor.Start();
        await Adjacency.Between(pawl, neighbor);
    }

    [Fact]
    public async Task A_recorded_session_of_bird_is_as_useless_under_ospfv3_and_bird_is_locked_out_when_it_starts_its_numbers_over()
    {
        Bed.Protocols = Protocols.V3;
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Extended());
        var capture = await Capture.Start(near, link);
        var pawl = await PawlRouter.Start(near, ospf);
        var bird = await Bird.Start(far, ospf);

        await IsUseless(pawl, far, link, capture, () => bird.Stop(Signal.Kill));

        bird = await Bird.Start(far, ospf);
        await Wait.Until(() => pawl.Neighbor(far), row => row?.LockedOut == true);
        (await pawl.Command("clear", "replay", far.Id)).Expect(0);
        await Adjacency.Between(pawl, bird);
    }

    private static async Task IsUseless(PawlRouter pawl, Node far, Link link, Capture capture, Func<Task> killNeighbor)
    {
        await pawl.Node.Pings(far);
        await capture.Until(
            far, sent => sent.DistinctBy(packet => (packet.Header?.Protocol, packet.Type)).Count() == 5 * far.Protocols.Length);
        await killNeighbor();
        await pawl.Node.Forgets(far.Loopback);
        await pawl.Sees(far, "down");
        var recording = capture.From(far);

        await IsRefused();

        await pawl.Stop(Signal.Kill);
        await pawl.Start();
        await pawl.Becomes(link, "point-to-point");
        await IsRefused();

        async Task IsRefused()
        {
            foreach (var protocol in far.Protocols)
            {
                var packets = Array.FindAll(recording, packet => packet.IsOf(protocol));
                var before = await pawl.Interface(link, protocol);
                Injector.Send(far, link, packets);
                var after = await Wait.Until(
                    () => pawl.Interface(link, protocol),
                    row => row.Accepted + row.AllDrops >= before.Accepted + before.AllDrops + packets.Length);
                Assert.Equal((before.Accepted, before.Dropped("replayed") + packets.Length), (after.Accepted, after.Dropped("replayed")));
            }

            Assert.Equal("down", await pawl.StateOf(far));
        }
    }
}
