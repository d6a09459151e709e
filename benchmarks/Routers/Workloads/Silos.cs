using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>
/// The same neighbors on four silos, on two, and on one. The others hand their interfaces over as they leave. The load is further
/// Hellos on every link: they are verified and checked for replay, and never reach the router, so what they add is interface work alone.
/// </summary>
internal static class Silos
{
    private const int HellosASecond = 9;
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(8);

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        if (contender != Contender.Cluster)
            return [];

        await subject.Start(contender, links: count, silos: 4);
        await subject.Spread();
        var cluster = subject.Cluster!;
        subject.Speakers.ForEach(speaker => speaker.Start([speaker.Describe()]));
        await subject.Settle();
        await Shares(HellosASecond, Subject.WarmUp(contender));
        List<Figure> figures = [];
        foreach (var silos in (int[])[4, 2, 1])
        {
            for (; cluster.Silos.Count > silos; cluster.Silos.RemoveAt(silos))
                await cluster.Silos[silos].Process.Stop(Signal.Terminate);
            await subject.Spread();
            await Shares(HellosASecond, Length);

            var (loaded, quiet) = (await Shares(HellosASecond, Length), await Shares(1, Length));
            var name = $"{count:N0} adjacencies on {silos}, the busiest silo's share of a core";
            figures.Add(new($"{name}: quiet", "%", quiet.Max()));
            figures.Add(new($"{name}: at {HellosASecond} Hellos a second", "%", loaded.Max()));
            figures.Add(new($"{name}: what those add", "%", loaded.Zip(quiet, (more, less) => more - less).Max()));
        }

        subject.KeptItsAdjacencies();
        return figures;

        async Task<double[]> Shares(int hellos, TimeSpan length)
        {
            subject.Speakers.ForEach(speaker => speaker.GreetEvery(TimeSpan.FromSeconds(1) / hellos));
            var before = cluster.Silos.ConvertAll(silo => Libc.CpuTime(silo.Process.Id));
            await Task.Delay(length);
            return [.. cluster.Silos.Select((silo, index) => 100 * ((Libc.CpuTime(silo.Process.Id) - before[index]) / length))];
        }
    }
}
