namespace Pawl.Interop.Tests.Replay;

public sealed class CounterWrapTests : InteropTest
{
    /// <summary>Enough packets to reach Full first.</summary>
    private static readonly string[] NearTheEnd = ["env", $"PAWL_FIRST_COUNTER={uint.MaxValue - 25}"];

    [Fact]
    public async Task Under_extended_a_wrap_takes_a_new_boot_count_and_disturbs_nothing()
    {
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var neighbor = await PawlRouter.Start(far, link.Ospf(Keying.Extended()));
        var pawl = await new PawlRouter(near) { Wrapper = NearTheEnd }.Write(link.Ospf(Keying.Extended())).Start();
        var adjacency = await Adjacency.Between(pawl, neighbor);
        var exchange = capture.From(near).Last(packet => packet.Type == PacketType.DatabaseDescription).Sequence;
        Assert.True(exchange.Counter >= uint.MaxValue - 25, "The adjacency must form before the wrap.");

        var sent = await capture.Until(near, sent => sent[^1].Sequence.BootCount > exchange.BootCount);

        await adjacency.IsUndisturbed();
        Numbers.StrictlyIncrease(capture.From(near));
        Assert.Equal(sent[^1].Sequence.BootCount, (await pawl.Interface(link)).BootCount);
        Assert.Equal(0, (await neighbor.Interface(link)).Dropped("replayed"));
    }

    [Fact]
    public async Task Under_cryptographic_pawl_warns_then_falls_silent_until_the_sequence_is_cleared()
    {
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        var pawl = await new PawlRouter(near) { Wrapper = NearTheEnd }.Write(link.Ospf(Keying.Cryptographic())).Start();

        await pawl.Raises("sequence-running-out");
        await capture.Until(near, sent => sent is [.., { Sequence.Counter: >= uint.MaxValue - 2 }]);
        Assert.Contains("clear sequence", (await pawl.Raises("sequence-exhausted")).Message);
        await bird.Sees(near, "down");

        await pawl.Stop(Signal.Kill);
        pawl.Wrapper = [];
        await pawl.Start();
        await pawl.Raises("sequence-exhausted");
        await capture.Hellos(far, 2);
        Numbers.StrictlyIncrease(capture.From(near));

        (await pawl.Command("clear", "sequence", link.Name)).Expect(0);
        await Adjacency.Between(pawl, bird);
        await Wait.Until(pawl.Alarms, alarms => alarms is []);
    }
}
