using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>A boundary router with a large table lies behind two neighbors. The table is learned, moved, and then added to.</summary>
internal static class Externals
{
    private const int Changes = 200;
    private static readonly TimeSpan ChangeInterval = TimeSpan.FromMilliseconds(50);
    private static readonly RouterId Boundary = RouterId.Parse("12.0.0.1");

    /// <summary>The same under OSPFv3. FRR 8.4 is left out, since its digests agree with no other router's.</summary>
    public static async Task<IEnumerable<Figure>> RunIpv6(Subject subject, Contender contender, int count)
    {
        subject.Protocol = RoutingProtocol.Ospfv3;
        return contender is Contender.Frr or Contender.TunedFrr
            ? []
            : (await Run(subject, contender, count)).Select(figure => figure with { IsIpv6 = true });
    }

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        var (near, far) = await subject.StartBetween(contender);
        var all = Enumerable.Range(0, count).ToList();
        List<Lsa> database =
        [
            near.Describe(0, Lsas.To(Boundary, 1)),
            far.Describe(0, Lsas.To(Boundary, 5)),
            Lsas.Router(subject.Protocol, Boundary, [Lsas.To(near.Id, 1), Lsas.To(far.Id, 1)], bits: RouterBits.AsBoundary),
            .. all.Select(number => Lsas.External(subject.Protocol, Boundary, number)),
        ];

        await subject.Rest();
        var empty = subject.ResidentMegabytes;
        var learning = await Figure.OfConvergence($"Learn {count:N0} externals", subject, all, near, () => near.Opening(database));
        far.Start(database);
        await subject.Settle();
        var memory = new Figure("Memory that they add", "MB", subject.ResidentMegabytes - empty);

        var costly = near.Describe(1, Lsas.To(Boundary, 100));
        var moving = await Figure.OfConvergence("Move them to another next hop", subject, all, far, () => near.Flooding(costly));
        var stream = await Stream(subject, far, count);
        subject.KeptItsAdjacencies();
        return [.. learning, memory, .. moving, .. stream];
    }

    /// <summary>New externals at a steady rate, whether or not the router keeps up.</summary>
    private static async Task<Figure[]> Stream(Subject subject, Speaker via, int first)
    {
        var (sentAt, cpu) = (new long[Changes], subject.CpuTime);
        var watching = subject.Node.Within(() => Enumerable.Range(0, Changes).Select(change =>
        {
            Forwarding.Await([first + change], via);
            return Stopwatch.GetElapsedTime(Volatile.Read(ref sentAt[change])).TotalMilliseconds;
        }).Order().ToList());

        using var timer = new PeriodicTimer(ChangeInterval);
        for (var change = 0; change < Changes && await timer.WaitForNextTickAsync(); change++)
        {
            Volatile.Write(ref sentAt[change], Stopwatch.GetTimestamp());
            via.Flood(Lsas.External(subject.Protocol, Boundary, first + change));
        }

        var delays = await watching;
        return
        [
            new("A stream of changes: median", "ms", delays[Changes / 2]),
            new("A stream of changes: 99th percentile", "ms", delays[(Changes * 99 / 100) - 1]),
            new("A stream of changes: CPU for each", "ms", (subject.CpuTime - cpu).TotalMilliseconds / Changes),
        ];
    }
}
