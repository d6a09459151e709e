using Pawl.Grains.Scheduling;

namespace Pawl.Grains.Storage;

/// <summary>Keeps a record up with a value that changes, and keeps trying while the store is away.</summary>
/// <param name="write">Writes the value as it is now.</param>
internal sealed class WriteBehind(Life life, Func<Task> write)
{
    /// <summary>Leaves a quarter of the promised second for the write itself.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(750);

    /// <summary>A store that is slower than this does not hold up routing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private Pump? _pump;
    private bool _changed;
    private bool _waiting;
    private bool _failing;

    public void Soon()
    {
        _changed = true;
        if (!_waiting)
            _ = life.Run(WriteAfterDelay);
    }

    /// <summary>False if the value is not known to be stored when it returns. It will then be stored as soon as it can.</summary>
    public Task<bool> Now()
    {
        _changed = true;
        return Flush();
    }

    public async Task<bool> Flush()
    {
        if (_failing)
            return false;
        var inTime = await (_pump ??= new(life, Write)).Drain().EndsWithin(Patience, life.Time);
        return inTime && !_failing;
    }

    private async Task WriteAfterDelay()
    {
        _waiting = true;
        await Task.Delay(Delay, life.Time, life.Ending);
        _waiting = false;
        (_pump ??= new(life, Write)).Kick();
    }

    private async Task Write()
    {
        if (!_changed)
            return;

        try
        {
            _changed = false;
            await write();
            _failing = false;
        }
        catch (IOException)
        {
            _failing = true;
            Soon();
        }
    }
}
