namespace Pawl.Grains.Scheduling;

/// <summary>Work of which one run is under way at most. That keeps one batch in flight, and lets the next grow meanwhile.</summary>
/// <remarks>
/// A channel would queue items, and wake its reader in a later turn. Here the work takes what is due, and begins at once.
/// </remarks>
internal sealed class Pump(BackgroundWork background, Func<Task> work)
{
    private bool _again;

    public bool IsRunning { get; private set; }

    /// <summary>Completes when the pump comes to rest. It never fails.</summary>
    public Task Idle { get; private set; } = Task.CompletedTask;

    /// <summary>Sees to it that a run begins after this call.</summary>
    public void Kick()
    {
        _again = true;
        if (IsRunning)
            return;
        IsRunning = true;
        Idle = Run();
    }

    public Task Drain()
    {
        Kick();
        return Idle;
    }

    private async Task Run()
    {
        while (_again)
        {
            _again = false;
            await background.Run(work);
        }

        IsRunning = false;
    }
}
