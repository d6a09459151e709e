using Pawl.Interop.Tests.Replay;

namespace Pawl.Interop.Tests.Lifecycle;

public sealed class StateFolderTests : InteropTest
{
    private const string NewStore = "Made a new store";

    [Fact]
    public async Task Only_the_first_start_tells_of_a_new_store_and_it_does_not_warn()
    {
        var (pawl, _) = await Sending(AuthenticationMode.Extended);
        var log = (await pawl.Stop(Signal.Terminate)).Expect(0).Error;
        Assert.Contains($"info: {NewStore}", log);
        Assert.DoesNotMatch("warning: .*(?i:key)", log);

        await pawl.Start();

        Assert.Empty(await pawl.Alarms());
        Assert.DoesNotContain(NewStore, (await pawl.Stop(Signal.Terminate)).Expect(0).Error);
    }

    [Fact]
    public async Task A_damaged_store_ends_pawl_before_it_sends()
    {
        var (pawl, capture) = await Sending(AuthenticationMode.Extended);
        (await pawl.Stop(Signal.Terminate)).Expect(0);
        await capture.CatchUp();
        var sent = capture.Packets().Length;
        var store = Path.Combine(pawl.State, "pawl.db");
        await File.WriteAllTextAsync(store, new string('x', (int)new FileInfo(store).Length), TestContext.Current.CancellationToken);

        var outcome = await (await pawl.Launch()).Exit();

        Assert.Contains("pawl.db", outcome.Expect(1).Error);
        await capture.CatchUp();
        Assert.Equal(sent, capture.Packets().Length);
    }

    [Theory]
    [InlineData(AuthenticationMode.Extended, "deleted")]
    [InlineData(AuthenticationMode.Extended, "older")]
    [InlineData(AuthenticationMode.Cryptographic, "deleted")]
    public async Task A_store_behind_its_witness_raises_an_alarm_and_numbers_still_rise(AuthenticationMode mode, string fate)
    {
        // A start far above Unix time, so that the clock alone cannot keep AuType 2 numbers rising.
        var (pawl, capture) = await Sending(mode, "env", "PAWL_FIRST_COUNTER=4000000000");
        pawl.Wrapper = [];
        await pawl.Stop(Signal.Terminate);
        var backup = Directory.GetFiles(pawl.State, "pawl.db*").ToDictionary(file => file, File.ReadAllBytes);
        await pawl.Start();
        await capture.Hellos(pawl.Node, 1);
        await pawl.Stop(Signal.Kill);

        foreach (var file in Directory.GetFiles(pawl.State, "pawl.db*"))
            File.Delete(file);
        foreach (var (file, bytes) in fate == "older" ? backup : [])
            await File.WriteAllBytesAsync(file, bytes, TestContext.Current.CancellationToken);
        await pawl.Start();

        await pawl.Raises("store-rolled-back");
        await capture.Hellos(pawl.Node, 2);
        Numbers.StrictlyIncrease(capture.Packets());
    }

    [Fact]
    public async Task A_full_disk_ends_pawl_before_it_sends()
    {
        var (near, _, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var pawl = new PawlRouter(near).Write(link.Ospf(Keying.Extended()));
        await (await SmallDisk.Under(pawl)).Fill();

        var outcome = await (await pawl.Launch()).Exit();

        Assert.Matches("(?i)full|space", outcome.Expect(1).Error);
        await capture.CatchUp();
        Assert.Empty(capture.Packets());
    }

    [Fact]
    public async Task A_disk_that_fills_silences_only_what_needs_a_new_number_until_there_is_room()
    {
        var (near, far, running) = await Pair();
        var late = await Testbed.Link(2, near, far);
        await near.Ip($"link set {late.Name} down");
        var (runningCapture, lateCapture) = (await Capture.Start(far, running), await Capture.Start(far, late));
        var pawl = new PawlRouter(near).Write(running.Ospf(Keying.Extended()), late.Ospf(Keying.Extended()) with { Name = "eth2*" });
        var disk = await SmallDisk.Under(pawl);
        await near.Ip($"link set {late.Name} name spare");
        await pawl.Start();
        await runningCapture.Hellos(near, 1);

        await disk.Fill();
        await near.Ip($"link set spare name {late.Name}", $"link set {late.Name} up");

        await Wait.Until(pawl.Alarms, alarms => alarms.Any(alarm => alarm.Message.Contains("full") || alarm.Message.Contains("space")));
        await runningCapture.Hellos(near, 3);
        Assert.Empty(lateCapture.Packets());

        disk.Free();
        await lateCapture.Hellos(near, 1);
        await Wait.Until(pawl.Alarms, alarms => alarms is []);
    }

    private async Task<(PawlRouter Pawl, Capture Capture)> Sending(AuthenticationMode mode, params string[] wrapper)
    {
        var (near, _, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var pawl = await new PawlRouter(near) { Wrapper = wrapper }.Write(link.Ospf(new(mode, new TestKey()))).Start();
        await capture.Hellos(near, 1);
        return (pawl, capture);
    }
}
