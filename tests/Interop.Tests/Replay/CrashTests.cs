using System.Diagnostics;

namespace Pawl.Interop.Tests.Replay;

public sealed class CrashTests : InteropTest
{
    private static readonly int Kills = LongRun.Setting("PAWL_KILLS", 20);

    [Fact]
    public async Task Numbers_strictly_increase_under_both_types_across_kills_at_random_moments()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, extended) = await Pair();
        var cryptographic = await Testbed.Link(2, near, far);
        Capture[] captures = [await Capture.Start(near, extended), await Capture.Start(near, cryptographic)];
        await Bird.Start(far, cryptographic.Ospf(Keying.Cryptographic()));
        var pawl = new PawlRouter(near).Write(extended.Ospf(Keying.Extended()), cryptographic.Ospf(Keying.Cryptographic()));

        // Far above Unix time, so that the clock alone cannot keep AuType 2 numbers rising.
        pawl.Wrapper = ["env", "PAWL_FIRST_COUNTER=3000000000"];
        var startUp = TimeSpan.Zero;
        for (var life = 0; life < Kills; life++)
        {
            // Every other life ends soon after its first packets. The rest end while Pawl opens its store and takes its numbers.
            var clock = Stopwatch.StartNew();
            await pawl.Launch();
            if (life % 2 == 0)
            {
                await Task.WhenAll(captures.Select(capture => capture.Hellos(near, 1)));
                startUp = clock.Elapsed;
            }

            var chance = Random.Shared.NextDouble();
            var moment = life % 2 == 0 ? TimeSpan.FromSeconds(chance) : startUp * (0.3 + (0.7 * chance));
            await Task.Delay(moment, TestContext.Current.CancellationToken);
            await pawl.Stop(Signal.Kill);
            await Task.WhenAll(captures.Select(capture => capture.CatchUp()));
            pawl.Wrapper = [];
        }

        await pawl.Start();
        await far.Tells(near);
        Assert.Empty(await pawl.Alarms());
        foreach (var capture in captures)
        {
            await capture.Stop();
            Numbers.StrictlyIncrease(capture.From(near));
        }

        Assert.True(captures[0].From(near).DistinctBy(packet => packet.Sequence.BootCount).Count() >= Kills / 2);
    }
}
