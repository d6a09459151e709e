using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>A router with two neighbors and nothing to do, and the command that lists them.</summary>
internal static class Idle
{
    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int commands)
    {
        await subject.Start(contender, links: 2);
        subject.Speakers.ForEach(speaker => speaker.Start([speaker.Describe()]));
        await subject.Settle();
        List<Figure> figures =
            [new("Memory when idle", "MB", subject.ResidentMegabytes), new("Of that, not mapped from files", "MB", subject.OwnMegabytes)];
        if (subject.Cluster is { Edges: [var edge] })
            figures.Add(new("Memory when idle: the edge alone", "MB", edge.Process.Resident / 1e6));

        List<double> times = [];
        while (times.Count < commands)
        {
            var began = Stopwatch.GetTimestamp();
            var shown = await Child.Run(subject.NeighborsCommand);
            times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
            if (!subject.Speakers.TrueForAll(speaker => shown.Contains($"{speaker.Id}")))
                throw new InvalidOperationException($"A neighbor is not listed:\n{shown}");
        }

        return [.. figures, new("List the neighbors", "ms", times.Order().ElementAt(commands / 2))];
    }
}
