using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Protocol.Flooding;

namespace Pawl.Grains.Routers;

/// <summary>Keeps the store's journal up with the database. Changes that come during one write share the next.</summary>
internal sealed class JournalWriter
{
    /// <summary>A store that is slower than this does not hold up routing. The interfaces' mementos then tell what it lacks.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly Life _life;
    private readonly Journal _journal;
    private readonly Func<int, byte[], Task<JournalWrite>> _write;
    private readonly Pump _writing;
    private TaskCompletionSource _progress = new();
    private DatabaseVersion _stored;
    private int _segments;
    private int _entries;
    private bool _isBehind;

    /// <param name="write">Writes a segment at an index.</param>
    public JournalWriter(Life life, Journal journal, Func<int, byte[], Task<JournalWrite>> write) =>
        (_life, _journal, _write, _writing) = (life, journal, write, new(life, WriteAll));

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
        while (_stored < version && !_isBehind)
        {
            _isBehind |= !await _progress.Task.EndsWithin(Patience, _life.Time);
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
            catch (IOException)
            {
                _isBehind = true;
                Announce();
                await _life.BackOff(failures++);
            }
        }
    }

    private async Task WriteSegment()
    {
        var isDue = _segments == 0 || _entries > (2 * _journal.Count) + 1000;
        var segment = _journal.After(isDue ? default : _stored, _life.Time.Moment());
        var index = segment.IsSnapshot ? 0 : _segments;
        switch (await _write(index, segment.ToBytes()))
        {
            case JournalWrite.Superseded:
                throw new SupersededException();
            case JournalWrite.OutOfStep:
                _segments = 0;
                break;
            default:
                (_stored, _segments, _isBehind) = (segment.Through, index + 1, false);
                _entries = (index == 0 ? 0 : _entries) + segment.Entries.Count + 1;
                Announce();
                break;
        }
    }

    private void Announce()
    {
        var progress = _progress;
        _progress = new();
        progress.SetResult();
    }
}
