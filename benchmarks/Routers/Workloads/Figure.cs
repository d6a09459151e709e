using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>One measurement. Lower is better for all.</summary>
internal sealed record Figure(string Name, string Unit, double Value)
{
    /// <summary>It has a twin of the same name for IPv4.</summary>
    public bool IsIpv6 { get; init; }

    /// <summary>The time from a cause until the kernel forwards accordingly, and the CPU time that the router takes meanwhile.</summary>
    /// <param name="cause">Returns the timestamp that the clock starts at.</param>
    public static async Task<Figure[]> OfConvergence(
        string name, Subject subject, IReadOnlyList<int> destinations, Speaker via, Func<Task<long>> cause)
    {
        await subject.Rest();
        var cpu = subject.CpuTime;
        var began = await cause();
        var wall = Stopwatch.GetElapsedTime(began, await Forwarding.Reaches(subject.Node, destinations, via));
        cpu = subject.CpuTime - cpu;
        await subject.Rest();
        await Forwarding.Holds(subject.Node, destinations, via);
        return [new(name, "ms", wall.TotalMilliseconds), new($"{name}: CPU", "ms", cpu.TotalMilliseconds)];
    }
}

internal static class Steps
{
    public static Task<long> Flooding(this Speaker speaker, Lsa lsa)
    {
        var now = Stopwatch.GetTimestamp();
        speaker.Flood(lsa);
        return Task.FromResult(now);
    }

    public static Task<long> Opening(this Speaker speaker, IEnumerable<Lsa> database)
    {
        speaker.Start(database);
        return speaker.Opened;
    }

    /// <summary>Waits for every adjacency, and then for MinLSInterval, so that no router still holds back an LSA of its own.</summary>
    public static async Task Settle(this Subject subject)
    {
        await Wait.Until(() => subject.Speakers.Count(speaker => speaker.Exchanges == 0), waiting => waiting == 0);
        await Task.Delay(TimeSpan.FromSeconds(7));
    }

    /// <summary>The share of a core that it takes meanwhile.</summary>
    public static async Task<(double Share, TimeSpan Wall)> Share(this Subject subject, Func<Task> during)
    {
        var (cpu, began) = (subject.CpuTime, Stopwatch.GetTimestamp());
        await during();
        var wall = Stopwatch.GetElapsedTime(began);
        return ((subject.CpuTime - cpu) / wall, wall);
    }

    public static void KeptItsAdjacencies(this Subject subject)
    {
        if (subject.Speakers.Count(speaker => speaker.Exchanges > 1) is > 0 and var dropped)
            throw new InvalidOperationException($"{dropped} adjacencies dropped.");
    }
}
