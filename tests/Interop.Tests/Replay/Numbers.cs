namespace Pawl.Interop.Tests.Replay;

internal static class Numbers
{
    public static void StrictlyIncrease(Packet[] packets)
    {
        Assert.True(packets.Length > 1, "There is nothing to compare.");
        foreach (var (earlier, later) in packets.Zip(packets.Skip(1)))
            Assert.True(later.Sequence > earlier.Sequence, $"{later.Sequence} followed {earlier.Sequence} at {later.Time:O}.");
    }
}
