using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>Many links with one quiet neighbor each, whose Hellos are spread over the second. Then one link gets forged packets.</summary>
internal static class Adjacencies
{
    /// <summary>Small enough for any router's socket buffer, so that every packet is read.</summary>
    private const int Burst = 100;
    private const int Bursts = 500;

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        await subject.Start(contender, links: count);
        await subject.Spread();
        foreach (var speaker in subject.Speakers)
            speaker.Start([speaker.Describe()]);
        await subject.Settle();
        await Task.Delay(Subject.WarmUp(contender));

        var idle = await subject.Share(() => Task.Delay(TimeSpan.FromSeconds(10)));
        var memory = subject.ResidentMegabytes;
        var flooded = await subject.Share(async () =>
        {
            using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(8));
            for (var burst = 0; burst < Bursts && await timer.WaitForNextTickAsync(); burst++)
                subject.Speakers[0].Forge(Burst);
        });
        subject.KeptItsAdjacencies();
        return
        [
            new($"{count:N0} adjacencies: share of a core", "%", idle.Share * 100),
            new("Memory with them", "MB", memory),
            new("CPU for a forged packet", "µs", (flooded.Share - idle.Share) * flooded.Wall.TotalMicroseconds / (Burst * Bursts)),
        ];
    }
}
