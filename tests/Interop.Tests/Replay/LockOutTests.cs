namespace Pawl.Interop.Tests.Replay;

public sealed class LockOutTests : InteropTest
{
    [Theory]
    [InlineData("clear replay")]
    [InlineData("new secret")]
    public async Task A_neighbor_that_lost_its_boot_count_is_locked_out_until_a_remedy(string remedy)
    {
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Extended());
        var pawl = await PawlRouter.Start(near, ospf);
        await pawl.Becomes(link, "point-to-point");

        // The neighbor's former life, with a boot count that no new folder starts from.
        var former = new ScriptedNeighbor(far, link, ospf);
        former.Send(former.Hello(uint.MaxValue - 1, 1));
        await Wait.Until(() => pawl.Interface(link), row => row.Accepted == 1);
        var neighbor = await PawlRouter.Start(far, ospf);

        var row = await Wait.Until(() => pawl.Neighbor(far), row => row is { LockedOut: true, State: "down" });
        Assert.Contains("clear replay", row!.Hint);
        Assert.Matches("secret|key", row.Hint);
        Assert.Contains("clear replay", (await pawl.Command("show", "neighbors")).Expect(0).Output);
        Assert.Equal(1, (await pawl.Interface(link)).Accepted);
        Assert.Contains("clear replay", (await pawl.Raises("neighbor-locked-out")).Message);

        if (remedy == "clear replay")
        {
            (await pawl.Command("clear", "replay", far.Id)).Expect(0);
        }
        else
        {
            var rekeyed = link.Ospf(Keying.Extended(new TestKey(), new TestKey(2, Secret: "never-used")));
            await pawl.Apply(rekeyed);
            await neighbor.Apply(rekeyed);
        }

        await near.Pings(far);
        await Wait.Until(() => pawl.Neighbor(far), row => row is { LockedOut: false, State: "full" });
        await pawl.Clears("neighbor-locked-out");
    }
}
