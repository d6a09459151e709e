using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>The router learns externals from one neighbor, and floods them on to another, whose link loses packets both ways.</summary>
internal static class LossyFlood
{
    private const double Loss = 0.05;
    private static readonly RouterId Boundary = RouterId.Parse("12.0.0.1");

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        var (near, far) = await subject.StartBetween(contender);
        far.Start([far.Describe()]);
        await Wait.Until(() => far.Exchanges, exchanges => exchanges > 0);
        far.Loss = Loss;

        var began = await near.Opening(
        [
            near.Describe(0, Lsas.To(Boundary, 1)),
            Lsas.Router(subject.Protocol, Boundary, [Lsas.To(near.Id, 1)], bits: RouterBits.AsBoundary),
            .. Enumerable.Range(0, count).Select(number => Lsas.External(subject.Protocol, Boundary, number)),
        ]);
        await Wait.Until(() => far.ExternalsHeard, heard => heard == count, TimeSpan.FromMinutes(3));
        var time = Stopwatch.GetElapsedTime(began);
        subject.KeptItsAdjacencies();
        return [new($"Flood {count:N0} externals on, with {Loss * 100:0} % loss", "ms", time.TotalMilliseconds)];
    }
}
