using Pawl.Grains.Scheduling;

namespace Pawl.Grains.Routers;

/// <summary>Lets the calls that change a router's record take turns, and writes the record again while the store may differ.</summary>
internal sealed class RecordTurns : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly string _key;
    private readonly RouterRecordKeeper _record;
    private readonly BackgroundWork _background;
    private readonly Action<Exception> _superseded;
    private readonly Pump _saving;

    public RecordTurns(string key, RouterRecordKeeper record, BackgroundWork background, Action<Exception> superseded)
    {
        _key = key;
        _record = record;
        _background = background;
        _superseded = superseded;
        _saving = new(background, Save);
    }

    /// <summary>Completes when no write is waiting to be tried again.</summary>
    public Task Saved => _saving.Idle;

    /// <summary>Call it after an amendment that was made outside a turn.</summary>
    public void SaveSoon() => _saving.Kick();

    public async Task Take(Func<Task> work) => await Take(async () =>
    {
        await work();
        return true;
    });

    /// <exception cref="IOException">The activation has ended.</exception>
    public async Task<T> Take<T>(Func<Task<T>> work)
    {
        await _turn.WaitAsync();
        try
        {
            return _background.HasEnded ? throw new SupersededException() : await work();
        }
        catch (SupersededException failure)
        {
            if (!_background.HasEnded)
                _superseded(failure);
            throw new IOException($"Router {_key} has just stopped on this silo, or moved to another. Try again.");
        }
        finally
        {
            _turn.Release();
            if (_record.IsUnsaved && !_saving.IsRunning)
                _saving.Kick();
        }
    }

    /// <summary>The semaphore is left alone: it holds no handle, and calls may still be waiting for it.</summary>
    public void Dispose() => _background.Dispose();

    private async Task Save()
    {
        for (var failures = 0; _record.IsUnsaved; failures++)
        {
            try
            {
                await Take(_record.Save);
            }
            catch (IOException)
            {
                await _background.BackOff(failures);
            }
        }
    }
}
