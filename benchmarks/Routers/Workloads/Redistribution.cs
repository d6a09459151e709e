using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>What one more route of the kernel costs a router that redistributes a small table, and then a large one.</summary>
internal static class Redistribution
{
    private const int Changes = 100;

    /// <summary>Long enough for each route to be handled by itself.</summary>
    private static readonly TimeSpan ChangeInterval = TimeSpan.FromMilliseconds(200);

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        if (contender != Contender.Pawl)
            return [];

        subject.Policy = new() { ForPawl = new { Redistribute = new { Kernel = new { Filter = new[] { new { Permit = "any" } } } } } };
        var (near, _) = await subject.StartBetween(contender);
        near.Start([near.Describe()]);
        await Wait.Until(() => near.Exchanges, exchanges => exchanges > 0);
        var routes = 0;

        // The first round lets .NET compile.
        await Measure(count / 100);
        var (small, large) = (await Measure(count / 10), await Measure(count));
        subject.KeptItsAdjacencies();
        return [small, large];

        async Task<Figure> Measure(int size)
        {
            await File.WriteAllLinesAsync(subject.Node.PathOf("routes"), Enumerable.Range(routes, size - routes).Select(Add));
            await subject.Node.Ip($"-batch {subject.Node.PathOf("routes")}");
            routes = size;
            await AreAdvertised();
            await subject.Rest();

            var cpu = subject.CpuTime;
            using var timer = new PeriodicTimer(ChangeInterval);
            for (var change = 0; change < Changes && await timer.WaitForNextTickAsync(); change++)
                await subject.Node.Ip(Add(routes++));
            await AreAdvertised();
            return new($"One more route beside {size:N0}: CPU, idling included", "ms", (subject.CpuTime - cpu).TotalMilliseconds / Changes);
        }

        Task AreAdvertised() => Wait.Until(() => near.ExternalsHeard, heard => heard == routes);

        static string Add(int number) => $"route add blackhole {Lsas.Destination(IpFamily.Ipv4, number)}";
    }
}
