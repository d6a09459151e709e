using System.Collections.Concurrent;
using System.Globalization;
using Orleans.Storage;

namespace Pawl.Silo.Storage;

/// <summary>Grain storage on SQLite. It has a thread of its own, and the writes that come during one commit share the next.</summary>
internal sealed class SqliteStorage : IGrainStorage, IDisposable
{
    private readonly BlockingCollection<Request> _requests = [];
    private readonly SqliteFile _file;
    private readonly Thread _thread;

    /// <summary>Takes over <paramref name="file"/>.</summary>
    public SqliteStorage(SqliteFile file)
    {
        _file = file;
        _thread = new(Serve) { IsBackground = true, Name = "pawl store" };
        _thread.Start();
    }

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        if (await Submit(new(grainId.ToString(), 0, null)).ConfigureAwait(false) is not var (version, body))
            return;
        grainState.State = RecordSerializer.Instance.Deserialize<T>(new(body));
        grainState.ETag = version.ToString(CultureInfo.InvariantCulture);
        grainState.RecordExists = true;
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var known = grainState.ETag is null ? 0 : long.Parse(grainState.ETag, CultureInfo.InvariantCulture);
        var request = new Request(grainId.ToString(), known, RecordSerializer.Instance.Serialize(grainState.State).ToArray());
        var (version, _) = await Submit(request).ConfigureAwait(false) ?? throw new InconsistentStateException($"{grainId} has changed.");
        grainState.ETag = version.ToString(CultureInfo.InvariantCulture);
        grainState.RecordExists = true;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        throw new NotSupportedException("Records are never removed: a count or a mark that came back as new would allow a replay.");

    public void Dispose()
    {
        if (_requests.IsAddingCompleted)
            return;
        _requests.CompleteAdding();
        _thread.Join();
        _file.Dispose();
    }

    private static void Answer(List<Request> requests, Action answer)
    {
        try
        {
            answer();
        }
        catch (IOException failure)
        {
            requests.ForEach(request => request.Done.TrySetException(failure));
        }
    }

    private Task<(long Version, byte[] Body)?> Submit(Request request)
    {
        _requests.Add(request);
        return request.Done.Task;
    }

    private void Serve()
    {
        foreach (var first in _requests.GetConsumingEnumerable())
        {
            List<Request> batch = [first];
            while (_requests.TryTake(out var next))
                batch.Add(next);

            foreach (var read in batch.Where(request => request.Body is null))
                Answer([read], () => read.Done.SetResult(_file.Read(read.Key)));
            if (batch.FindAll(request => request.Body is not null) is [_, ..] writes)
                Answer(writes, () => Commit(writes));
        }
    }

    private void Commit(List<Request> writes)
    {
        var written = _file.Write(writes.ConvertAll(write => (write.Key, write.Version, write.Body!)));
        for (var i = 0; i < writes.Count; i++)
            writes[i].Done.SetResult(written[i] ? (writes[i].Version + 1, writes[i].Body!) : null);
    }

    /// <param name="Body">Null reads.</param>
    private sealed record Request(string Key, long Version, byte[]? Body)
    {
        public TaskCompletionSource<(long, byte[])?> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
