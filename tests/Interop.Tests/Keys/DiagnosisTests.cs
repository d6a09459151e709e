namespace Pawl.Interop.Tests.Keys;

public sealed class DiagnosisTests : InteropTest
{
    [Fact]
    public async Task A_forty_byte_secret_fails_against_bird_with_a_hint_and_then_works_with_rfc2104()
    {
        var (near, far, link) = await Pair();
        var key = new TestKey(Secret: new string('k', 40));
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic(key)));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic(key)));

        var row = await Wait.Until(() => pawl.Interface(link), row => row.Hint is not null && row.Dropped("bad-digest") >= 2);
        Assert.Contains("key-preparation: rfc2104", row.Hint);
        Assert.Equal(0, row.Accepted);
        await pawl.Process.Says("key-preparation: rfc2104`, as");

        await pawl.Apply(link.Ospf(Keying.Cryptographic(key with { KeyPreparation = KeyPreparation.Rfc2104 })));
        await Adjacency.Between(pawl, bird);
    }

    [Fact]
    public async Task Inspect_verifies_live_captures_of_bird_and_frr_also_from_the_any_device()
    {
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var lan = await Bed.Lan(1, left, middle, right);
        var ospf = lan.Ospf(Keying.Named("md5"));

        // On the bridge's own node, the any device sees each packet come in on one port and go out on the others.
        Capture[] captures = [await Capture.Start(middle, lan), await Capture.Start(lan.Bridge!, "any")];
        await Bird.Start(left, ospf);
        await Frr.Start(middle, ospf);
        await left.Pings(middle);
        foreach (var node in new[] { left, middle })
            await captures[0].Until(node, sent => sent.DistinctBy(packet => packet.Type).Count() == 5);

        foreach (var capture in captures)
        {
            await capture.Stop();
            Assert.Equal(
                capture.Packets().Select((packet, index) => (index + 1, packet.Source.ToString(), packet.Type!.Value.Name(), "ok")),
                (await Inspect(capture, right, ospf)).Select(row => (row.Frame, row.Source, row.Type, row.Verdict)));
        }

        var wrong = ospf with { Keying = Keying.Cryptographic(ospf.Keying.Keys[0] with { Secret = "another" }) };
        Assert.Equal(["bad-digest"], (await Inspect(captures[0], right, wrong)).Select(row => row.Verdict).Distinct());
    }

    [Fact]
    public async Task Inspect_tells_a_replay_from_a_packet_that_the_any_device_saw_several_times()
    {
        var (near, far) = (await Bed.Node(1), await Bed.Node(2));
        var lan = await Bed.Lan(1, near, far);
        var neighbor = new ScriptedNeighbor(far, lan, lan.Ospf(Keying.Extended()));
        var capture = await Capture.Start(lan.Bridge!, "any");

        neighbor.Send(neighbor.Hello(5, 10), neighbor.Hello(5, 11), neighbor.Hello(5, 10));

        // Each is seen on the port where it arrives, on the port where it leaves, and on the bridge.
        await capture.Until(far, seen => seen.Length == 9);
        await capture.Stop();

        var rows = await Inspect(capture, near, neighbor.Settings);
        Assert.Equal([.. Enumerable.Repeat("ok", 6), .. Enumerable.Repeat("replayed", 3)], rows.Select(row => row.Verdict));
    }

    private static async Task<InspectRow[]> Inspect(Capture capture, Node node, OspfInterface keys)
    {
        var configuration = new PawlRouter(node).Write(keys).Configuration;
        var outcome = await PawlExecutable.Run("inspect", capture.Path, "--config", configuration, "--json");
        return Json.Rows<InspectRow>(outcome.Expect(0).Output);
    }
}
