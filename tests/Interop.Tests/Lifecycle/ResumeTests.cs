using Pawl.Interop.Tests.Cluster;
using Pawl.Interop.Tests.Replay;
using Pawl.Protocol.Lsas;
using static Pawl.Interop.Tests.Rig.LongRun;
using Capture = Pawl.Interop.Tests.Rig.Capture;

namespace Pawl.Interop.Tests.Lifecycle;

/// <summary><c>pawl run</c> through its own crash.</summary>
public sealed class ResumeTests : InteropTest
{
    [Fact]
    public async Task Neither_bird_nor_frr_notices_kills_at_random_moments_while_routes_change()
    {
        Bed.Protocols = Protocols.DualStack;
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (cable, lan) = (await Testbed.Link(1, left, middle), await Bed.Lan(2, middle, right));

        // Beside three other tests on two cores, a start can take 8 s.
        var dead = Setting("PAWL_DEAD", 20);
        OspfInterface[] own = [cable.Ospf(Keying.Cryptographic()) with { Dead = dead }, lan.Ospf(Keying.Named("md5")) with { Dead = dead }];
        Capture[] captures = [await Capture.Start(middle, cable), await Capture.Start(middle, lan)];
        var (bird, frr) = (await Bird.Start(left, own[0]), await Frr.Start(right, own[1] with { Priority = 0 }));
        var pawl = await PawlRouter.Start(middle, own);
        await right.Pings(left);
        Adjacency[] adjacencies = [await Adjacency.Between(pawl, bird), await Adjacency.Between(pawl, frr)];
        var (ping, monitor) = (new Pinger(right, left, "0.05"), middle.Start("ip", "monitor", "route"));
        await using var churn = new Churn(bird, [own[0]]);

        var kills = Setting("PAWL_KILLS", 4);
        for (var kill = 0; kill < kills; kill++)
        {
            await Task.Delay(Random.Shared.Next(2000), TestContext.Current.CancellationToken);
            await pawl.Stop(Signal.Kill);
            await pawl.Launch();
            await captures[1].Hellos(middle, 2);
        }

        await churn.Hold(async prefixes =>
        {
            await bird.HasTheDatabase(pawl.Database);
            foreach (var node in new[] { middle, right })
            {
                await Wait.Until(
                    async () => (await node.OspfRoutes()).Select(route => route.Prefix).Where(Churn.IsChurned),
                    prefixes.SetEquals);
            }
        });
        await Task.WhenAll(adjacencies.Select(adjacency => adjacency.IsUndisturbed()));
        Assert.Equal(0, await ping.Lost());
        Assert.DoesNotMatch(@"10\.255\.0\.|fd00:a:ff::", monitor.Log);
        await pawl.Becomes(lan, "dr");
        Assert.All(captures, capture => Numbers.StrictlyIncrease(capture.From(middle)));
        Say($"{kills} kills, {ping.Answered} pings, {churn.Steps} route changes.");
    }

    [Fact]
    public async Task It_starts_afresh_on_what_another_boot_has_left_and_after_a_long_crash_asks_frr_for_grace_first()
    {
        var (near, far, link) = await Pair();
        var (ospf, graceful) = (link.Ospf(Keying.Named("md5")), new Policy { IsGraceful = true });
        var capture = await Capture.Start(far, link);
        var frr = await Frr.Start(far, graceful, ospf);
        var pawl = await new PawlRouter(near).Write(graceful, ospf).Start();
        await Adjacency.Between(pawl, frr);

        await pawl.Stop(Signal.Kill);
        var stamp = Path.Combine(pawl.State, "resume", "boot");
        await File.WriteAllTextAsync(stamp, $"1 {Guid.NewGuid()}\n", TestContext.Current.CancellationToken);
        await pawl.Start();
        await pawl.Process.Says("-> full");
        await Adjacency.Between(pawl, frr);

        await pawl.Stop(Signal.Kill);
        await capture.Hellos(far, ospf.Dead + 1);
        var sent = capture.From(near).Length;
        await pawl.Start();

        await pawl.Process.Says("graceful restart has ended");
        await Adjacency.Between(pawl, frr);
        await near.Tells(far);
        Assert.Equal(LsaType.OpaqueLink, Assert.Single(Assert.IsType<LinkStateUpdate>(capture.From(near)[sent].Body).Lsas).Key.Type);
    }
}
