using System.Collections.Immutable;
using Orleans.Storage;
using Pawl.Grains.Storage;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>Takes Redis's place. It can be down, slow, flushed or restored from a backup.</summary>
internal sealed class SimulatedStore(Timeline time) : IGrainStorage, IJournalStore
{
    /// <summary>The client gives up on a command after this long. The server still carries it out.</summary>
    private static readonly TimeSpan ClientTimeout = TimeSpan.FromSeconds(2);

    private Dictionary<string, (object State, string ETag)> _records = [];
    private Dictionary<string, (long Epoch, ImmutableList<byte[]> Segments)> _journals = [];
    private long _writes;
    private int _rollbacks;

    /// <summary>A record is being replaced: its name, what it held if anything, and what it will hold.</summary>
    public event Action<string, object?, object>? Writing;

    /// <summary>The store has gone back to an earlier state.</summary>
    public event Action? RolledBack;

    /// <summary>During <see cref="Writing"/>: the write was already on its way when the store last went back.</summary>
    public bool IsWriteFromBeforeRollback { get; private set; }

    public bool IsDown { get; set; }

    public bool JournalWritesFail { get; set; }

    /// <summary>Chooses how long a command waits before it is carried out. It is given the record's name, and whether it writes.</summary>
    public Func<string, bool, TimeSpan>? Delay { get; set; }

    public bool IsHealthy => !IsDown && Delay is null;

    public T? Peek<T>(string name)
        where T : class => (_records.GetValueOrDefault(name).State as StoredRecord<T>)?.Value;

    /// <summary>Returns the action that restores it.</summary>
    public Action BackUp()
    {
        var (records, journals) = (_records.ToDictionary(), _journals.ToDictionary());
        return () => Replace(records.ToDictionary(), journals.ToDictionary());
    }

    public void Flush() => Replace([], []);

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Serve(grainId.ToString(), writes: false, () =>
        {
            grainState.RecordExists = _records.TryGetValue(grainId.ToString(), out var record);
            if (grainState.RecordExists)
            {
                grainState.State = (T)record.State;
                grainState.ETag = record.ETag;
            }

            return true;
        });

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (name, state, expected) = (grainId.ToString(), grainState.State!, grainState.ETag);
        var rollbacks = _rollbacks;
        var written = await Serve(name, writes: true, () =>
        {
            var record = _records.GetValueOrDefault(name);
            if (record.ETag != expected)
                return null;
            IsWriteFromBeforeRollback = rollbacks != _rollbacks;
            Writing?.Invoke(name, record.State, state);
            _records[name] = (state, $"{++_writes}");
            return _records[name].ETag;
        });
        grainState.ETag = written ?? throw new InconsistentStateException("The record has changed.");
        grainState.RecordExists = true;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => throw new NotSupportedException();

    public Task<IReadOnlyList<byte[]>> Open(string router, long epoch) => Serve<IReadOnlyList<byte[]>>("journal", writes: true, () =>
    {
        var journal = _journals.GetValueOrDefault(router, (0, []));
        _journals[router] = journal with { Epoch = Math.Max(journal.Epoch, epoch) };
        return journal.Segments;
    });

    public Task<JournalWrite> Write(string router, long epoch, int index, byte[] segment) => Serve("journal", writes: true, () =>
    {
        if (JournalWritesFail)
            throw new IOException("The journal is down.");
        var journal = _journals.GetValueOrDefault(router, (0, []));
        if (journal.Epoch > epoch)
            return JournalWrite.Superseded;
        if (index > 0 && (journal.Epoch != epoch || journal.Segments.Count != index))
            return JournalWrite.OutOfStep;
        _journals[router] = (epoch, index == 0 ? [segment] : journal.Segments.Add(segment));
        return JournalWrite.Written;
    });

    public Task<long> Count(string router) =>
        Serve<long>("journal", writes: false, () => _journals.GetValueOrDefault(router).Segments?.Count ?? 0);

    public Task Delete(string router) => Serve("journal", writes: true, () => _journals.Remove(router));

    private void Replace(Dictionary<string, (object, string)> records, Dictionary<string, (long, ImmutableList<byte[]>)> journals)
    {
        _records = records;
        _journals = journals;
        _rollbacks++;
        RolledBack?.Invoke();
    }

    private Task<T> Serve<T>(string name, bool writes, Func<T> command)
    {
        var reply = new TaskCompletionSource<T>();
        var delay = time.Hop() + (Delay?.Invoke(name, writes) ?? TimeSpan.Zero);
        if (delay > ClientTimeout)
            time.After(ClientTimeout, () => reply.TrySetException(new IOException("The store does not answer.")));
        time.After(delay, () =>
        {
            try
            {
                var result = IsDown ? throw new IOException("The store is down.") : command();
                time.After(time.Hop(), () => Answer(reply, result));
            }
            catch (IOException failure)
            {
                reply.TrySetException(failure);
            }
        });
        return reply.Task;
    }

    private void Answer<T>(TaskCompletionSource<T> reply, T result)
    {
        if (IsDown)
            reply.TrySetException(new IOException("The store went down before it answered."));
        else
            reply.TrySetResult(result);
    }
}
