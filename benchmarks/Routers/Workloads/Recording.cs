using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>What the history costs: <c>pawl run</c> learns the same externals with it and without it.</summary>
internal static class Recording
{
    private static readonly RouterId Boundary = RouterId.Parse("12.0.0.1");
    private static int _runs;

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        if (contender != Contender.Pawl)
            return [];

        // The two take turns at going first.
        Dictionary<bool, Figure[]> figures = [];
        foreach (var records in _runs++ % 2 == 0 ? [true, false] : (bool[])[false, true])
        {
            await using var own = new Subject();
            own.Policy = new() { ForPawl = records ? null : new { History = new { MaxMebibytes = 0 } } };
            figures[records] = await Learn(own, count);
        }

        return figures[true].Zip(figures[false]).SelectMany(pair => (Figure[])
        [
            pair.First with { Name = $"{pair.First.Name}, with history" },
            pair.Second with { Name = $"{pair.First.Name}, without" },
            new($"{pair.First.Name}, with ÷ without", "%", 100 * pair.First.Value / pair.Second.Value),
        ]);
    }

    private static async Task<Figure[]> Learn(Subject subject, int count)
    {
        var (near, _) = await subject.StartBetween(Contender.Pawl);
        var all = Enumerable.Range(0, count).ToList();
        List<Lsa> database =
        [
            near.Describe(0, Lsas.To(Boundary, 1)),
            Lsas.Router(subject.Protocol, Boundary, [Lsas.To(near.Id, 1)], bits: RouterBits.AsBoundary),
            .. all.Select(number => Lsas.External(subject.Protocol, Boundary, number)),
        ];

        await subject.Rest();
        var (cpu, memory) = (subject.CpuTime, subject.ResidentMegabytes);
        var learning = await Figure.OfConvergence($"Learn {count:N0} externals", subject, all, near, () => near.Opening(database));

        // The history is written once the routes have settled, which is after the kernel has them.
        await subject.Rest();
        return
        [
            .. learning,
            new("CPU until it is at rest", "ms", (subject.CpuTime - cpu).TotalMilliseconds),
            new("Memory that they add", "MB", subject.ResidentMegabytes - memory),
        ];
    }
}
