using Pawl.Grains.Scheduling;
using Pawl.Protocol.Failover;

namespace Pawl.Grains.Storage;

/// <summary>Keeps a record up with a value that changes, and keeps trying while the store is away.</summary>
/// <param name="write">Writes the value as it is now.</param>
internal sealed class WriteBehind(BackgroundWork background, Func<Task> write)
{
    private bool _changed;
    private bool _waiting;
    private bool _failing;

    private Pump Pump => field ??= new(background, Write);

    public void Soon()
    {
        _changed = true;
        if (!_waiting)
            _ = background.Run(WriteAfterDelay);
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
        var inTime = await Pump.Drain().EndsWithin(TimeLimits.StoreWait, background.Time);
        return inTime && !_failing;
    }

    private async Task WriteAfterDelay()
    {
        _waiting = true;
        await background.Delay(TimeLimits.WriteBehindDelay);
        _waiting = false;
        Pump.Kick();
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
