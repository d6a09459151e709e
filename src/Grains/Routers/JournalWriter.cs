using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Flooding;

namespace Pawl.Grains.Routers;

/// <summary>Keeps the store's journal up with the database. Changes that come during one write share the next.</summary>
internal sealed class JournalWriter
{
    /// <summary>A store that is slower than this does not hold up routing. The interfaces' mementos then tell what it lacks.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly RouterScope _scope;
    private readonly Life _life;
    private readonly Journal _journal;
    private readonly IJournalStore _store;
    private readonly Pump _writing;
    private TaskCompletionSource _progress = new();
    private DatabaseVersion _stored;
    private int _segments;
    private int _entries;

    public JournalWriter(RouterScope scope, Life life, Journal journal, IJournalStore store) =>
        (_scope, _life, _journal, _store, _writing) = (scope, life, journal, store, new(life, WriteAll));

    /// <summary>Changes have been acknowledged that the store lacks, so a successor would have to resynchronise.</summary>
    public bool IsBehind { get; private set; }

    public void Kick()
    {
        if (_stored < _journal.Version)
            _writing.Kick();
    }

    /// <summary>The store has lost what it had: begin with a snapshot.</summary>
    public void StartOver()
    {
        (_stored, _segments) = (default, 0);
        Kick();
    }

    /// <summary>Completes when the database as it is now would survive this silo, or when the store has proved to be away.</summary>
    public async Task CatchUp()
    {
        var version = _journal.Version;
        Kick();
        while (_stored < version && !IsBehind)
        {
            if (!await _progress.Task.EndsWithin(Patience, _life.Time))
                IsBehind = true;
            _life.Ending.ThrowIfCancellationRequested();
        }
    }

    private async Task WriteAll()
    {
        for (var failures = 0; _stored < _journal.Version && !_life.HasEnded;)
        {
            try
            {
                await WriteSegment();
            }
            catch (IOException failure)
            {
                IsBehind = true;
                Alarm($"{failure.Message} Routing goes on, but if the router's silo fails now, its adjacencies exchange databases again.");
                Announce();
                await _life.BackOff(Math.Min(failures++, 3));
            }
        }
    }

    private async Task WriteSegment()
    {
        var isDue = _segments == 0 || _entries > (2 * _journal.Count) + 1000;
        var segment = _journal.After(isDue ? default : _stored, _life.Time.Moment());
        var index = segment.IsSnapshot ? 0 : _segments;
        switch (await _store.Write(_scope.Key, _scope.Epoch, index, segment.ToBytes()))
        {
            case JournalWrite.Superseded:
                throw new SupersededException();
            case JournalWrite.OutOfStep:
                _segments = 0;
                break;
            default:
                (_stored, _segments, IsBehind) = (segment.Through, index + 1, false);
                Alarm(null);
                _entries = (index == 0 ? 0 : _entries) + segment.Entries.Count + 1;
                Announce();
                break;
        }
    }

    private void Alarm(string? message) => _scope.Alarm(AlarmKind.StoreUnavailable, message, "journal");

    private void Announce()
    {
        var progress = _progress;
        _progress = new();
        progress.SetResult();
    }
}
