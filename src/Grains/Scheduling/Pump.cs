namespace Pawl.Grains.Scheduling;

/// <summary>Work of which one run is under way at most. That keeps one batch in flight, and lets the next grow meanwhile.</summary>
internal sealed class Pump(Life life, Func<Task> work)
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
            await life.Run(work);
        }

        IsRunning = false;
    }
}
