using Microsoft.Extensions.Hosting;

namespace Pawl.Silo.Hosting;

/// <summary>
/// Gives back the memory that a burst has left behind, once it is over. A router at rest allocates so little that the collector
/// would not look at it for days.
/// </summary>
internal sealed class MemoryTidier(TimeProvider time) : BackgroundService
{
    private const long Quiet = 4 << 20;
    private const long Worthwhile = 16 << 20;

    /// <summary>Compacting stops every thread, for about a second on a heap of this size.</summary>
    private const long TooLarge = 512 << 20;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        var allocated = 0L;
        var tidy = 0L;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var before = allocated;
            allocated = GC.GetTotalAllocatedBytes();
            if (allocated - before > Quiet)
                continue;

            var committed = GC.GetGCMemoryInfo().TotalCommittedBytes;
            if (committed - tidy < Math.Max(Worthwhile, tidy / 2) || committed > TooLarge)
                continue;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            tidy = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
