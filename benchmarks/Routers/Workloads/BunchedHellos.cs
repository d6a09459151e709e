using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>Many links to one BIRD, which is running already, and whose Hellos all come at one moment of the second.</summary>
internal static class BunchedHellos
{
    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        var far = await subject.Cable(count);

        // Between two BIRDs, some of the links wait for it to retransmit.
        await QuietBird.Start(far, subject.EveryLink with { Retransmit = QuietBird.TunedRetransmit });

        var began = Stopwatch.GetTimestamp();
        await subject.Launch(contender, subject.EveryLink, count);
        await Wait.Until(() => QuietBird.FullNeighbors(far), full => full == count);
        var (forming, cpu) = (Stopwatch.GetElapsedTime(began), subject.CpuTime);

        await Task.Delay(Subject.WarmUp(contender));
        var idle = await subject.Share(() => Task.Delay(TimeSpan.FromSeconds(10)));
        if (await QuietBird.FullNeighbors(far) != count)
            throw new InvalidOperationException("Adjacencies dropped.");

        // A cluster's start is mostly its silos finding each other.
        var name = $"From start to {count:N0} Full";
        Figure[] start = contender == Contender.Cluster
            ? []
            : [new(name, "ms", forming.TotalMilliseconds), new($"{name}: CPU", "ms", cpu.TotalMilliseconds)];
        return [.. start, new($"{count:N0} adjacencies to one BIRD: share of a core", "%", idle.Share * 100)];
    }
}
