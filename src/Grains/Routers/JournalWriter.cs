using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;

namespace Pawl.Grains.Routers;

/// <summary>Makes the writes that a <see cref="JournalProgress"/> asks for, and lets acknowledgements wait for them.</summary>
internal sealed class JournalWriter
{
    private readonly InstanceScope _scope;
    private readonly BackgroundWork _background;
    private readonly Journal _journal;
    private readonly IJournalStore _store;
    private readonly JournalProgress _progress;
    private readonly Pump _writing;
    private readonly Signal _writeEnded = new();

    public JournalWriter(InstanceScope scope, BackgroundWork background, Journal journal, IJournalStore store)
    {
        _scope = scope;
        _background = background;
        _journal = journal;
        _store = store;
        _progress = new(journal);
        _writing = new(background, WriteAll);
    }

    /// <inheritdoc cref="JournalProgress.IsBehind"/>
    public bool IsBehind => _progress.IsBehind;

    public void Kick()
    {
        if (_progress.HasChanges)
            _writing.Kick();
    }

    /// <summary>The store has lost what it had: begin with a snapshot.</summary>
    public void StartOver()
    {
        _progress.StoreLost();
        Kick();
    }

    /// <summary>Notices a journal that was restored from a backup. While the database changes, the next write does that.</summary>
    /// <exception cref="IOException">The store cannot be reached.</exception>
    public async Task Audit()
    {
        var version = _journal.Version;
        if (_progress.HasChanges)
            return;
        var segments = await _store.Count(_scope.Key);
        if (version == _journal.Version && segments != _progress.Segments)
            StartOver();
    }

    /// <summary>Completes when the database as it is now would survive this silo, or when the store has proved to be away.</summary>
    public async Task CatchUp()
    {
        var version = _journal.Version;
        Kick();
        while (!_progress.MayAcknowledge(version))
        {
            if (!await _writeEnded.Next.EndsWithin(TimeLimits.StoreWait, _background.Time))
                _progress.WaitedTooLong();
            _background.Ending.ThrowIfCancellationRequested();
        }
    }

    private async Task WriteAll()
    {
        while (!_background.HasEnded && _progress.Next(_background.Time.Moment()) is { } write)
        {
            try
            {
                await Write(write);
            }
            catch (IOException failure)
            {
                var pause = _progress.Failed();
                Alarm($"{failure.Message} Routing goes on, but if the router fails now, its adjacencies exchange databases again.");
                _writeEnded.Raise();
                await _background.Delay(pause);
            }
        }
    }

    private async Task Write(JournalProgress.Write write)
    {
        switch (await _store.Write(_scope.Key, _scope.Router.Epoch, write.Index, write.Segment.ToBytes()))
        {
            case JournalWrite.Superseded:
                throw new SupersededException();
            case JournalWrite.OutOfStep:
                _progress.OutOfStep();
                break;
            default:
                _progress.Written(write);
                Alarm(null);
                _writeEnded.Raise();
                break;
        }
    }

    private void Alarm(string? message) => _scope.Alarm(AlarmKind.StoreUnavailable, message, "journal");
}
