namespace Pawl.Grains.Scheduling;

/// <summary>
/// The work that an activation does between calls. It runs on the grain's scheduler, a turn at a time, so it needs no locks. It ends
/// with the activation; and an exception that nothing expected ends the activation, since a successor is known to be sound.
/// </summary>
/// <remarks>Create it in a turn of the grain.</remarks>
internal sealed class Life(TimeProvider time, Action<Exception> failed, CancellationToken parent = default) : IDisposable
{
    private readonly CancellationTokenSource _ending = CancellationTokenSource.CreateLinkedTokenSource(parent);
    private readonly TaskScheduler _scheduler = TaskScheduler.Current;

    public TimeProvider Time => time;

    public Instant Now => time.Now();

    public CancellationToken Ending => HasEnded ? new(canceled: true) : _ending.Token;

    public bool HasEnded => _ending.IsCancellationRequested;

    /// <summary>For a part that may end sooner.</summary>
    public Life Part() => new(time, failed, Ending);

    /// <summary>The task never fails.</summary>
    public async Task Run(Func<Task> work)
    {
        try
        {
            if (!HasEnded)
                await work();
        }
        catch (Exception failure)
        {
            if (!HasEnded)
                failed(failure);
        }
    }

    /// <summary>From any thread.</summary>
    public void Post(Action turn) => _ = Task.Factory.StartNew(
        () => Run(() =>
        {
            turn();
            return Task.CompletedTask;
        }),
        CancellationToken.None,
        TaskCreationOptions.None,
        _scheduler);

    /// <summary>Waits before another try: 25 ms at first, and twice as long each time up to half a second.</summary>
    public Task BackOff(int failures) => Task.Delay(TimeSpan.FromMilliseconds(Math.Min(500, 25 << Math.Min(failures, 5))), time, Ending);

    public void Dispose()
    {
        if (!HasEnded)
            _ending.Cancel();
        _ending.Dispose();
    }
}
