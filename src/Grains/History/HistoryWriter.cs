using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Protocol.History;

namespace Pawl.Grains.History;

/// <summary>Reads what earlier activations have left, and keeps the store's copy of an archive up to date. Nothing waits for it.</summary>
internal sealed class HistoryWriter
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private readonly string _key;
    private readonly IHistoryStore _store;
    private readonly Archive _archive;
    private readonly BackgroundWork _background;
    private readonly Action<HistoryEvent> _tell;
    private readonly Pump _writing;
    private readonly TaskCompletionSource _tried = new();
    private readonly DateTimeOffset _startedAt;
    private HistoryEvent? _lastBefore;
    private int _unreadable;
    private bool _hasLoaded;
    private long _revision = -1;

    /// <param name="tell">Records an event.</param>
    public HistoryWriter(string key, IHistoryStore store, Archive archive, BackgroundWork background, Action<HistoryEvent> tell)
    {
        _key = key;
        _store = store;
        _archive = archive;
        _background = background;
        _tell = tell;
        _writing = new(background, WriteAll);
        _startedAt = background.Time.GetUtcNow();
    }

    /// <summary>Completes when the past has been read, or the store has failed.</summary>
    public Task Tried => _tried.Task;

    public Task Idle => _writing.Idle;

    /// <summary>Null unless the store is failing.</summary>
    public (Instant Since, string Reason)? Trouble { get; private set; }

    public static async Task Delete(IHistoryStore store, string key)
    {
        foreach (var volume in await store.List(key))
            await store.Remove(key, volume);
    }

    public void Kick()
    {
        if (_revision == _archive.Revision)
            return;
        _revision = _archive.Revision;
        _writing.Kick();
    }

    private async Task WriteAll()
    {
        // Whoever has kicked it has not finished its turn.
        await Task.Yield();
        while (!_background.HasEnded)
        {
            try
            {
                if (!_hasLoaded)
                    await Load();
                if (!await WriteOne())
                    break;
            }
            catch (IOException failure)
            {
                var isNews = Trouble is null;
                Trouble = (Trouble?.Since ?? _background.Now, failure.Message);
                _tried.TrySetResult();
                if (isNews)
                {
                    var what = _hasLoaded ? "the history cannot be stored, and waits in memory" : "the earlier history cannot be read yet";
                    Tell(what, failure.Message);
                }

                await _background.Delay(RetryInterval);
            }
        }

        if (Trouble is null || _background.HasEnded)
            return;
        Trouble = null;
        Tell("the history is stored again, with what had waited in memory", null);
    }

    /// <summary>False if there was nothing to do. Removing comes first, since it may make the room that is lacking.</summary>
    private async Task<bool> WriteOne()
    {
        if (_archive.Dropped.TryPeek(out var dropped))
        {
            await _store.Remove(_key, dropped);
            _archive.Dropped.Dequeue();
            return true;
        }

        // Routes go before events, so that no event is stored without what it did.
        var waiting = _archive.Volumes.Where(volume => volume.Stored < volume.Segments.Count);
        if (waiting.MinBy(volume => volume.Stream == Volume.Events) is not { } next)
            return false;

        next.IsTouched = true;
        if (await _store.Append(_key, next.Name, next.Stored, next.Segments[next.Stored]))
        {
            next.Stored++;
            return true;
        }

        // The store was emptied, or has gone back.
        foreach (var volume in _archive.Volumes)
            volume.Stored = 0;
        return true;
    }

    private async Task Load()
    {
        foreach (var name in (await _store.List(_key)).Except(_archive.Volumes.Select(volume => volume.Name)).ToList())
        {
            if (Volume.Read(name, []) is null)
                continue;
            var segments = await _store.Read(_key, name);
            var volume = Volume.Read(name, segments)!;
            _unreadable += segments.Count == 0 || volume.Segments.Count < segments.Count ? 1 : 0;
            _archive.Adopt(volume);
            if (volume is { Stream: Volume.Events, Segments: [.., var last] } && Archive.EventsIn(last) is [.., var newest]
                && !(_lastBefore?.Id > newest.Id))
                _lastBefore = newest;
        }

        _hasLoaded = true;
        _archive.Trim(_background.Time.GetUtcNow());
        if (_unreadable > 0)
            Tell($"parts of {_unreadable} of the history's volumes are missing", "they are damaged, or a later release wrote them");
        if (_lastBefore is { IsLast: false })
        {
            var message = $"the router had ended without a word, at some time after {Words.Time(_lastBefore.Time)}";
            _tell(new(_startedAt.AddMilliseconds(-1), EventKind.Router, message,
                "a crash, a kill or a lost silo. Its last seconds may be missing."));
        }

        _tried.TrySetResult();
    }

    private void Tell(string message, string? cause) => _tell(new(_background.Time.GetUtcNow(), EventKind.History, message, cause));
}
