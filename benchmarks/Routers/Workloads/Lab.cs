using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>Two routers in one process, joined by so many in-memory links that they have the given number of interfaces.</summary>
internal static class Lab
{
    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        if (contender != Contender.Pawl)
            return [];

        var links = Enumerable.Range(0, count / 2).Select(link =>
            $"  link{link}: {{west/v{link}: {Speaker.AddressOn(link, 1)}/24, east/v{link}: {Speaker.AddressOn(link, 2)}/24}}");
        var began = Stopwatch.GetTimestamp();
        var state = await subject.StartLab($$"""
            key-chains: {lab: [{id: 1, algorithm: md5, secret: benchmark}]}
            authentication: {mode: cryptographic, key-chain: lab}
            routers:
              west:
                router-id: 10.255.0.1
                areas: &areas
                  0:
                    interfaces:
                      v*: {type: point-to-point, hello-interval: 1}
              east: {router-id: 10.255.0.2, areas: *areas}
            links:
            {{string.Join('\n', links)}}
            """);
        while ((await Neighbors()).Count(row => row.State == "full") < count)
        {
            if (Stopwatch.GetElapsedTime(began) > TimeSpan.FromMinutes(3))
                throw new TimeoutException("Not every adjacency formed.");
            await Task.Delay(500);
        }

        var forming = Stopwatch.GetElapsedTime(began);
        await Task.Delay(Subject.WarmUp(contender));
        var idle = await subject.Share(() => Task.Delay(TimeSpan.FromSeconds(10)));
        var memory = subject.ResidentMegabytes;

        // From Down to Full there are five changes at most.
        if ((await Neighbors()).Count(row => row.State != "full" || row.StateChanges > 5) is > 0 and var dropped)
            throw new InvalidOperationException($"{dropped} adjacencies dropped.");
        return
        [
            new($"{count:N0} interfaces in memory: from start to Full", "ms", forming.TotalMilliseconds),
            new($"{count:N0} interfaces in memory: share of a core", "%", idle.Share * 100),
            new($"{count:N0} interfaces in memory: memory", "MB", memory),
        ];

        async Task<NeighborRow[]> Neighbors() =>
            await ManagementSocket.Show(state, "neighbors") is { Status: 0 } shown ? Json.Rows<NeighborRow>(shown.Output) : [];
    }
}
