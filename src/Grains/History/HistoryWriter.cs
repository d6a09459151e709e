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
            if (await FailureOf(_store.Remove(_key, dropped)) is { } refusal)
                Tell($"the history's volume {dropped} cannot be removed", refusal.Message);
            _archive.Dropped.Dequeue();
            return true;
        }

        // Routes go before events, so that no event is stored without what it did.
        var waiting = _archive.Volumes.Where(volume => volume.Stored < volume.Segments.Count);
        if (waiting.MinBy(volume => volume.IsOfEvents) is not { } next)
            return false;

        next.IsTouched = true;
        if (await _store.Append(_key, next.Name, next.Stored, next.Segments[next.Stored]))
        {
            next.Stored++;
            return true;
        }

        // The store was emptied, or has gone back. What it still has of other volumes is left alone.
        var stored = await _store.List(_key);
        foreach (var volume in _archive.Volumes.Where(volume => volume == next || !stored.Contains(volume.Name)))
            volume.Stored = 0;
        return true;
    }

    /// <summary>Returns the failure of a call if the store answers others, so that one bad volume does not hold up the rest.</summary>
    /// <exception cref="IOException">The whole store is failing.</exception>
    private async Task<IOException?> FailureOf(Task call)
    {
        try
        {
            await call;
            return null;
        }
        catch (IOException failure)
        {
            await _store.List(_key);
            return failure;
        }
    }

    /// <summary>None if it cannot be read. A store that was away for a moment gets a second try.</summary>
    private async Task<IReadOnlyList<byte[]>> Read(string volume)
    {
        for (var attempt = 0; attempt < 2; attempt++)
        {
            var reading = _store.Read(_key, volume);
            if (await FailureOf(reading) is null)
                return await reading;
        }

        return [];
    }

    private async Task Load()
    {
        foreach (var name in (await _store.List(_key)).Except(_archive.Volumes.Select(volume => volume.Name)).ToList())
        {
            if (Volume.Read(name, []) is null)
                continue;
            var volume = Volume.Read(name, await Read(name))!;
            _archive.Adopt(volume);
            if (volume is { IsOfEvents: true, Segments: [.., var last] } && Archive.EventsIn(last) is [.., var newest]
                && !(_lastBefore?.Id > newest.Id))
                _lastBefore = newest;
        }

        _hasLoaded = true;
        _archive.Trim(_background.Time.GetUtcNow());
        if (_archive.Volumes.Count(volume => volume.IsCutShort) is > 0 and var damaged)
            Tell($"parts of {damaged} of the history's volumes are missing", "they are damaged, or a later release wrote them");

        // A router to which nothing has happened for `max-age` has no event left, only its routes.
        var lastSign = _lastBefore?.Time ?? _archive.Volumes.LastOrDefault(volume => volume.IsTouched && !volume.IsCutShort)?.End;
        if (lastSign is { } seen && _lastBefore?.IsLast != true)
        {
            var message = $"the router had ended without a word, at some time after {Words.Time(seen)}";
            _tell(new(_startedAt.AddMilliseconds(-1), EventKind.Router, message,
                "a crash, a kill or a lost silo. Its last seconds may be missing."));
        }

        _tried.TrySetResult();
    }

    private void Tell(string message, string? cause) => _tell(new(_background.Time.GetUtcNow(), EventKind.History, message, cause));
}
