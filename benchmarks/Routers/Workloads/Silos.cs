using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>The same quiet neighbors on four silos, on two, and on one. The others hand their interfaces over as they leave.</summary>
internal static class Silos
{
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(8);

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        if (contender != Contender.Cluster)
            return [];

        await subject.Start(contender, links: count, silos: 4);
        subject.Speakers.ForEach(speaker => speaker.Start([speaker.Describe()]));
        var cluster = subject.Cluster!;
        List<Figure> figures = [];
        foreach (var silos in (int[])[4, 2, 1])
        {
            for (; cluster.Silos.Count > silos; cluster.Silos.RemoveAt(silos))
                await cluster.Silos[silos].Process.Stop(Signal.Terminate);
            await Wait.Until(cluster.Heal, rows => rows.All(row => row.Kind != "silo" || !(row.Interfaces > 1.1 * count / silos)));
            await subject.Settle();
            await subject.Settle();

            var before = cluster.Silos.ConvertAll(silo => Libc.CpuTime(silo.Process.Id));
            await Task.Delay(Length);
            var busiest = cluster.Silos.Select((silo, index) => Libc.CpuTime(silo.Process.Id) - before[index]).Max();
            figures.Add(new($"{count:N0} adjacencies on {silos}: the busiest silo's share of a core", "%", 100 * (busiest / Length)));
        }

        subject.KeptItsAdjacencies();
        return figures;
    }
}
