namespace Pawl.Interop.Tests.Replay;

internal static class Numbers
{
    /// <summary>Under each protocol by itself, where it has numbers.</summary>
    public static void StrictlyIncrease(Packet[] packets)
    {
        var runs = packets.Where(packet => packet.IsOf(RoutingProtocol.Ospfv2) || packet.Header?.Mode != AuthenticationMode.None)
            .GroupBy(packet => packet.Header?.Protocol);
        var pairs = runs.SelectMany(run => run.Zip(run.Skip(1))).ToList();
        Assert.True(pairs.Count > 0, "There is nothing to compare.");
        foreach (var (earlier, later) in pairs)
            Assert.True(later.Sequence > earlier.Sequence, $"{later.Sequence} followed {earlier.Sequence} at {later.Time:O}.");
    }
}
