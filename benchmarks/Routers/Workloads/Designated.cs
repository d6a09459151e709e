using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>
/// The router is the DR of a LAN, on which many BIRDs appear at once as its bridge comes up. Only CPU is measured, until it routes to all
/// and is at rest: the time would mostly be that of the timers for LSAs.
/// </summary>
internal static class Designated
{
    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        // The cluster's own nodes would have the same numbers as the BIRDs'.
        if (contender == Contender.Cluster)
            return [];

        var (lan, others) = await subject.Bridge(count);
        await lan.Bridge!.Ip("link set lan down");
        var settings = subject.EveryLink with { Name = lan.Name, IsBroadcast = true };
        await subject.Launch(contender, settings);
        var settling = Task.Delay(Subject.SettlingTime);
        foreach (var node in others)
            await QuietBird.Start(node, settings with { Priority = 0 });

        // The election takes a dead interval, and makes a new router-LSA.
        await Task.WhenAll(settling, Task.Delay(Subject.SettlingTime - TimeSpan.FromSeconds(2)));
        await subject.Rest();

        var cpu = subject.CpuTime;
        await lan.Bridge.Ip("link set lan up");
        foreach (var node in others)
            await Forwarding.Leaves(subject.Node, node, lan);
        await subject.Rest();
        return [new($"DR for {count:N0} BIRDs that appear at once: CPU", "ms", (subject.CpuTime - cpu).TotalMilliseconds)];
    }
}
