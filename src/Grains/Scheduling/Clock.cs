namespace Pawl.Grains.Scheduling;

internal static class Clock
{
    public static Instant Now(this TimeProvider time) => new(time.GetElapsedTime(0).Ticks);

    public static Moment Moment(this TimeProvider time) => new(time.Now(), time.GetUtcNow());

    /// <summary>False if the task is still running when the time is up. It goes on running.</summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan limit, TimeProvider time)
    {
        if (!task.IsCompleted)
            await task.WaitAsync(limit, time)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }
}
