using Pawl.Protocol.Failover;

namespace Pawl.Grains.Scheduling;

/// <summary>
/// The work that an activation does between calls. It runs on the grain's scheduler, a turn at a time, so it needs no locks. It ends
/// with the activation. An exception that nothing expected ends the activation too, since a successor is known to be sound.
/// </summary>
/// <remarks>Create it in a turn of the grain.</remarks>
internal sealed class BackgroundWork(TimeProvider time, Action<Exception> onFailure, CancellationToken parent = default) : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    private readonly CancellationTokenSource _ending = CancellationTokenSource.CreateLinkedTokenSource(parent);
    private readonly TaskScheduler _scheduler = TaskScheduler.Current;

    public TimeProvider Time => time;

    public Instant Now => time.Now();

    public CancellationToken Ending => HasEnded ? new(canceled: true) : _ending.Token;

    public bool HasEnded => _ending.IsCancellationRequested;

    /// <summary>For work that ends with this, or sooner.</summary>
    public BackgroundWork Part() => new(time, onFailure, Ending);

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
                onFailure(failure);
        }
    }

    /// <summary>Runs an action in a turn of its own. Call it from any thread.</summary>
    public void Post(Action turn) => _ = Task.Factory.StartNew(
        () => Run(() =>
        {
            turn();
            return Task.CompletedTask;
        }),
        CancellationToken.None,
        TaskCreationOptions.None,
        _scheduler);

    /// <remarks>A cancelled <see cref="Task.Delay(int)"/> ends on the thread pool. Awaited here, it ends in a turn of the grain.</remarks>
    public async Task Delay(TimeSpan length) => await Task.Delay(length, time, Ending);

    /// <summary>Polls until the condition holds or the time is up. Unlike <see cref="Delay"/>, it outlasts the end of this work.</summary>
    public async Task Until(Func<bool> isReached, Instant giveUpAt)
    {
        while (Now < giveUpAt && !isReached())
            await Task.Delay(Poll, time);
    }

    public Task BackOff(int failures) => Delay(TimeLimits.BackOff(failures));

    public void Dispose()
    {
        if (!HasEnded)
            _ending.Cancel();
        _ending.Dispose();
    }
}
