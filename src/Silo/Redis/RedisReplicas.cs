using Pawl.Grains.Storage;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <param name="required">Null demands one replica whenever any is connected.</param>
internal sealed class RedisReplicas(IConnectionMultiplexer connection, int? required) : IReplicatedStore
{
    public const string ProbeKey = "pawl/probe";
    private const int PatienceMilliseconds = 1000;

    private readonly Lock _lock = new();
    private Task _waiting = Task.CompletedTask;
    private Task<bool>? _next;

    /// <summary>WAIT blocks the connection, so callers that come during one share the next.</summary>
    public Task<bool> Confirm()
    {
        lock (_lock)
            return _next ??= _waiting.ContinueWith(_ => RedisConnections.Guarded(Wait), TaskScheduler.Default).Unwrap();
    }

    private async Task<bool> Wait()
    {
        lock (_lock)
            (_waiting, _next) = (_next!, null);

        var redis = connection.GetDatabase();
        var needed = required ?? (await redis.ExecuteAsync("ROLE") is { Length: 3 } role && role[2].Length > 0 ? 1 : 0);
        if (needed == 0)
            return false;

        // WAIT covers only this connection's writes. Replication is in order, so one more write stands for all before it.
        await redis.StringIncrementAsync(ProbeKey);
        return (int)await redis.ExecuteAsync("WAIT", needed, PatienceMilliseconds) >= needed
            ? true
            : throw new IOException($"Fewer than {needed} of Redis's replicas confirmed the write.");
    }
}
