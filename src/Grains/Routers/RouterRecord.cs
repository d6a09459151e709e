using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Routers;

/// <param name="Revision">Counts the writes, so that a store that went back shows itself.</param>
/// <param name="Source">The sealed configuration. Null in one process, and once the router is deleted.</param>
/// <param name="Announced">By source, then by prefix.</param>
internal sealed record RouterRecord(
    long Revision = 0,
    byte[]? Source = null,
    Rollback? Rollback = null,
    StoredAnnouncement[]? Announced = null,
    bool Drained = false,
    GracePeriod? Grace = null);

/// <summary>What a graceful restart has asked of the neighbors.</summary>
internal sealed record GracePeriod(RouterId RouterId, DateTimeOffset From, DateTimeOffset Until, StoredRestartNeighbor[] Neighbors);

/// <param name="Secrets">The fingerprints of the secrets that were in use when the store was found to have gone back.</param>
internal sealed record Rollback(DateTimeOffset Since, ulong[] Secrets);

/// <summary>A configuration as it is sealed, apart from the grains' types so that those can change.</summary>
internal sealed record SealedSource(string Path, string Text, SealedSource.Entry[] Secrets)
{
    public static SealedSource Of(ConfigurationSource source) => new(
        source.Path,
        source.Text,
        [.. source.Secrets.Select(secret => new Entry(secret.Reference.Origin == SecretOrigin.File, secret.Reference.Name, secret.Bytes))]);

    public ConfigurationSource ToSource() => new(
        Path,
        Text,
        [.. Secrets.Select(
            entry => new NamedSecret(new(entry.IsFile ? SecretOrigin.File : SecretOrigin.Environment, entry.Name), entry.Bytes))]);

    public override string ToString() => Path;

    internal sealed record Entry(bool IsFile, string Name, byte[] Bytes);
}

/// <summary>A router's record, under the epoch of this activation. Changes are made one at a time.</summary>
internal sealed class RouterFile(Store store, string key, TimeProvider time)
{
    private readonly Record<RouterRecord> _record = new(store, "router", key);
    private Task _turn = Task.CompletedTask;

    public RouterRecord Value { get; private set; } = new();

    /// <summary>Above that of every earlier activation. The clock sees to that where the store has gone back.</summary>
    public long Epoch { get; private set; }

    public async Task Open()
    {
        Value = await _record.Read() ?? new();
        Epoch = Math.Max(_record.Owner + 1, time.GetUtcNow().ToUnixTimeMilliseconds());
    }

    /// <summary>The first change also claims the record for this epoch.</summary>
    /// <param name="change">Gives null if nothing is to be written.</param>
    public Task Change(Func<RouterRecord, RouterRecord?> change) => InTurn(async () =>
    {
        if (change(Value) is not { } changed)
            return;

        var next = changed with { Revision = Value.Revision + 1 };
        await _record.Write(next, Epoch);
        Value = next;
    });

    /// <summary>Whether the store has lost what this activation wrote.</summary>
    public async Task<bool> IsLost()
    {
        var lost = false;
        await InTurn(async () =>
        {
            lost = !((await _record.Read())?.Revision >= Value.Revision);
            if (_record.Owner > Epoch)
                throw new SupersededException();
        });
        return lost;
    }

    private Task InTurn(Func<Task> work)
    {
        return _turn = After(_turn);

        async Task After(Task earlier)
        {
            await earlier.EndsWithin(Timeout.InfiniteTimeSpan, time);
            await work();
        }
    }
}
