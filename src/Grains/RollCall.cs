using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;

namespace Pawl.Grains;

/// <summary>A grain that died with its silo comes back only when it is called. A router that is woken calls its interfaces.</summary>
public static class RollCall
{
    private const int Tries = 30;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(100);

    public static Task Wake(IGrainFactory grains, string router, TimeProvider time, CancellationToken stopping) =>
        Repeat(() => grains.GetGrain<IRouterGrain>(router).Wake(callRoll: true), time, stopping);

    /// <summary>Makes a call until it succeeds, for about as long as a failover takes. It then gives up without a word.</summary>
    public static async Task Repeat(Func<Task> call, TimeProvider time, CancellationToken stopping)
    {
        for (var tries = 0; tries < Tries && !stopping.IsCancellationRequested && !await TryOnce(call); tries++)
            await Task.Delay(RetryInterval, time, CancellationToken.None);
    }

    /// <summary>False if a silo or the store was not there.</summary>
    public static async Task<bool> TryOnce(Func<Task> call)
    {
        try
        {
            await call();
            return true;
        }
        catch (Exception failure) when (failure.IsUnreachable() || failure is IOException)
        {
            return false;
        }
    }
}
