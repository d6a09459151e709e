using Pawl.Interfaces.Grains;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>What can go wrong inside one router's cluster: its silos, the calls between them, its store and its edges.</summary>
/// <param name="outage">Chooses how long a fault lasts.</param>
/// <param name="mend">Plans a repair, after such an outage.</param>
internal sealed class ClusterFaults(Timeline time, Func<TimeSpan> outage, Action<Action> mend)
{
    /// <summary>Those that no neighbor may notice, one at a time, while the outage is well within the lease.</summary>
    public Action<SimulatedRouter>[] Survivable =>
        [KillSilo, FreezeSiloUntilDeclaredDead, DuplicateGrains, MoveGrains, BreakStream, KillSiloWhileStoreIsDown];

    public Action<SimulatedRouter>[] All =>
    [
        .. Survivable, KillSilo, LoseCalls, LoseJournal, StopStore, SlowStore, FlushStore, RestoreStore, KillEdge, FreezeEdge,
        KillEdgeWithSilo, ReplayAfterLosingTheCheckpoints, WithholdCryptographicNumbers,
    ];

    private List<Activation?> SomeGrains(SimulatedRouter router)
    {
        var share = time.Pick(0.3, 0.5, 1);
        var counter = router.Cluster.Runtime.Find<ICounterGrain>(router.Id.ToString());
        List<Activation?> all = [.. router.AllPorts.Select(port => port.Activation), router.Activation, counter];
        return all.FindAll(_ => time.Chance(share));
    }

    private void KillSilo(SimulatedRouter router)
    {
        foreach (var grain in SomeGrains(router))
            router.Cluster.Kill(grain, outage());
    }

    /// <summary>A silo that thaws goes on as if nothing had happened, beside its successors.</summary>
    private void FreezeSiloUntilDeclaredDead(SimulatedRouter router)
    {
        var verdict = time.Seconds(0, 3);
        foreach (var grain in SomeGrains(router))
            router.Cluster.FreezeUntilDeclaredDead(grain, verdict, frozen: outage(), unaware: time.Seconds(0, 5));
    }

    private void DuplicateGrains(SimulatedRouter router)
    {
        foreach (var grain in SomeGrains(router))
            router.Cluster.Duplicate(grain);
    }

    private void MoveGrains(SimulatedRouter router)
    {
        foreach (var port in router.AllPorts.Where(_ => time.Chance(0.7)))
            time.After(time.Seconds(0, time.Pick(0, 0.01, 0.2)), port.Move);
        if (time.Chance(0.7))
            time.After(time.Seconds(0, time.Pick(0, 0.01, 0.2)), router.Move);
    }

    private void LoseCalls(SimulatedRouter router)
    {
        time.Log(router, "calls are late, and replies are lost");
        router.Cluster.Runtime.Loss = time.Pick(0.02, 0.3);
        mend(() => router.Cluster.Runtime.Loss = 0);
        if (time.Chance(0.5))
            KillSilo(router);
    }

    private void LoseJournal(SimulatedRouter router)
    {
        time.Log(router, "journal down");
        router.JournalIsDown = true;
        mend(() => router.JournalIsDown = false);
        mend(() => KillSilo(router));
    }

    private void StopStore(SimulatedRouter router)
    {
        time.Log(router, "store down");
        router.Cluster.Store.IsDown = true;
        mend(() => router.Cluster.Store.IsDown = false);
    }

    private void KillSiloWhileStoreIsDown(SimulatedRouter router)
    {
        StopStore(router);
        KillSilo(router);
    }

    /// <summary>A command that takes over two seconds times out, and is carried out all the same.</summary>
    private void SlowStore(SimulatedRouter router)
    {
        var longest = time.Pick(0.3, 1, 5);
        time.Log(router, $"store slow by up to {longest} s");
        router.Cluster.Store.Delay = (_, _) => time.Seconds(0, longest);
        mend(() => router.Cluster.Store.Delay = null);
        if (time.Chance(0.5))
            KillSilo(router);
    }

    private void FlushStore(SimulatedRouter router)
    {
        time.Log(router, "store flushed");
        router.Cluster.Store.Flush();
        AfterLoss(router);
    }

    private void RestoreStore(SimulatedRouter router)
    {
        var restore = router.Cluster.Store.BackUp();
        KillSilo(router);
        mend(() =>
        {
            time.Log(router, "store restored from a backup");
            restore();
            AfterLoss(router);
        });
    }

    /// <summary>The store may have lost the configuration along with the router that knew it, so an operator applies it again.</summary>
    private void AfterLoss(SimulatedRouter router)
    {
        mend(router.RepeatCommands);
        if (time.Chance(0.7))
            mend(() => KillSilo(router));
    }

    private void BreakStream(SimulatedRouter router)
    {
        var edge = time.Pick(router.Edges);
        time.Log(edge, "stream broken");
        edge.BreakStream();
    }

    private void KillEdge(SimulatedRouter router)
    {
        var edge = time.Pick(router.Edges);
        edge.Kill();
        mend(edge.Start);
    }

    private void FreezeEdge(SimulatedRouter router) => time.Pick(router.Edges).Freeze(outage());

    private void KillEdgeWithSilo(SimulatedRouter router)
    {
        KillEdge(router);
        KillSilo(router);
    }

    /// <summary>With the checkpoints gone, only the stored marks can tell the recording from new packets.</summary>
    private void ReplayAfterLosingTheCheckpoints(SimulatedRouter router)
    {
        var port = time.Pick(router.Ports);
        var recording = port.Segment.Recording.Where(packet => packet.Number is not null).TakeLast(40).ToList();
        port.Edge.Kill();
        port.Edge.ResumeDisk.Reboot();
        port.FailOver(TimeSpan.Zero);
        port.Edge.Start();
        time.After(time.Seconds(0.1, 1), () => recording.ForEach(port.Segment.Replay));
    }

    /// <summary>A successor gets its boot count, but no numbers for AuType 2.</summary>
    private void WithholdCryptographicNumbers(SimulatedRouter router)
    {
        time.Log(router, "the counters of its links hang");
        router.Cluster.Store.Delay = (name, _) =>
            name.StartsWith($"counter/{router.Id}/", StringComparison.Ordinal) ? TimeSpan.FromSeconds(3) : TimeSpan.Zero;
        mend(() => router.Cluster.Store.Delay = null);
        router.Ports.ForEach(port => port.FailOver(TimeSpan.Zero));
    }
}
