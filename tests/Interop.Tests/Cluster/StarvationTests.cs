namespace Pawl.Interop.Tests.Cluster;

/// <summary>A load average of 40 on two cores leaves a process a twentieth of the time. Signals do that to one process.</summary>
public sealed class StarvationTests : InteropTest
{
    private static readonly TimeSpan Running = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Stopped = Running * 19;

    [Fact]
    public async Task A_silo_that_is_starved_of_cpu_is_not_declared_dead()
    {
        var scene = await SmallScene.Start(Bed);
        var silos = scene.Cluster.Silos;

        // The other two keep their CPU, so that they have every chance to vote.
        await Starve((await scene.Cluster.SiloOfTheRouter()).Process, scene.Lasts(20));

        await scene.IsUndisturbed();
        Assert.DoesNotContain(silos, silo => silo.Process.Log.Contains("is dead") || silo.Process.Log.Contains("cannot go on"));
    }

    [Fact]
    public async Task Pawl_run_outlasts_a_stall_that_is_longer_than_any_call_may_take_in_a_cluster()
    {
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var ospf = link.Ospf(Keying.Cryptographic());
        var bird = await Bird.Start(far, ospf);
        var pawl = await PawlRouter.Start(near, ospf);
        await Adjacency.Between(pawl, bird);

        // With no acknowledgement to be had, the router's departure is still under way when the process is stopped.
        await near.Lose(100);
        var sent = Updates(capture.From(near));
        pawl.Process.Send(Signal.Terminate);
        await capture.Until(near, packets => Updates(packets) > sent);
        pawl.Process.Send(Signal.Stop);
        await capture.Hellos(far, 23);
        pawl.Process.Send(Signal.Continue);

        (await pawl.Process.Exit()).Expect(0);
        Assert.Empty(await near.OspfRoutes());

        static int Updates(Packet[] packets) => packets.Count(packet => packet.Type == PacketType.LinkStateUpdate);
    }

    /// <summary>Only on request, because it starves every other test too.</summary>
    [Fact(Explicit = true)]
    public async Task Under_twenty_busy_loops_for_each_core_no_silo_is_declared_dead_and_pawl_run_starts()
    {
        var scene = await SmallScene.Start(Bed);
        var node = await Bed.Node(3);
        var ospf = (await Testbed.Link(2, node, await Bed.Node(4))).Ospf(Keying.Cryptographic());
        var loops = Enumerable.Range(0, 20 * Environment.ProcessorCount).Select(_ => Bed.Start("sh", "-c", "while :; do :; done")).ToList();

        var run = await new PawlRouter(node).Write(ospf).Launch();
        var starting = Wait.Until(() => run.Log, log => log.Contains("-> point-to-point") || run.HasExited, TimeSpan.FromMinutes(5));
        await Task.WhenAll(starting, scene.Lasts(45), scene.Far.Tells(scene.Near));
        await Task.WhenAll(loops.Select(loop => loop.Stop(Signal.Kill)));

        (await run.Stop(Signal.Terminate)).Expect(0);
        Assert.DoesNotContain(scene.Cluster.Silos, silo => silo.Process.Log.Contains("is dead"));
        await scene.IsUndisturbed();
    }

    private static async Task Starve(Child process, Task until)
    {
        while (!until.IsCompleted)
        {
            process.Send(Signal.Stop);
            await Task.Delay(Stopped, TestContext.Current.CancellationToken);
            process.Send(Signal.Continue);
            await Task.Delay(Running, TestContext.Current.CancellationToken);
        }

        await until;
    }
}
