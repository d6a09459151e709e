using Microsoft.Extensions.Logging;
using Pawl.Grains.Storage;
using Pawl.Protocol.Failover;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>Confirms that what was written to Redis would survive a failover of Redis.</summary>
/// <param name="sentinels">Null without Sentinel.</param>
internal sealed class RedisReplicas(IConnectionMultiplexer connection, RedisSettings settings, Sentinels? sentinels, ILogger logger)
    : IReplicatedStore
{
    public const string ProbeKey = "pawl/probe";

    /// <summary>The wait for a replica that may not exist, which every boot count pays where ROLE is forbidden.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly Lock _lock = new();
    private readonly ReplicaFsync _fsync = new(logger);
    private Task _waiting = Task.CompletedTask;
    private Task<bool>? _next;
    private bool _isRoleRefused;
    private bool _isWaitRefused;
    private bool _hadReplica;

    private IDatabase Redis => connection.GetDatabase();

    /// <summary>WAIT blocks the connection, so callers that come during one share the next.</summary>
    public Task<bool> Confirm()
    {
        lock (_lock)
            return _next ??= _waiting.ContinueWith(_ => RedisFailures.Guard(ConfirmNow), TaskScheduler.Default).Unwrap();
    }

    /// <summary>Warns of what this user may not ask.</summary>
    public async Task CheckPermissions()
    {
        if (settings.Replicas is null)
            await HasReplica();
        else if (settings.Replicas > 0)
            await Redis.ExecuteAsync("WAIT", 0, 1);
    }

    private async Task<bool> ConfirmNow()
    {
        lock (_lock)
        {
            _waiting = _next!;
            _next = null;
        }

        var master = sentinels?.Tunnel.Master;
        var needed = settings.Replicas ?? (await HasReplica() is { } has ? (has ? 1 : 0) : null);
        var isReplicated = await Replicate(needed);
        if (sentinels is null)
            return isReplicated;

        // True has the caller read its record back. The write may have gone to an earlier master, before this call began.
        await sentinels.ConfirmMaster(master, needsQuorum: !isReplicated && settings.Replicas != 0);
        return true;
    }

    /// <param name="needed">Null if it is not known whether there are replicas.</param>
    private async Task<bool> Replicate(int? needed)
    {
        if (needed is > 0 and var count && !settings.AllowUnsafe)
            await _fsync.Review(Redis, count);
        else
            _fsync.Forget();

        // WAIT covers only this connection's writes. Replication is in order, so one more write stands for all before it.
        await Redis.StringIncrementAsync(ProbeKey);
        if (needed is not { } required)
            return await WaitForAny();
        if (required == 0)
            return false;

        if (await Wait(required, TimeLimits.Replication) < required)
            throw new IOException($"Fewer than {required} of Redis's replicas confirmed the write.");
        if (!settings.AllowUnsafe)
            await _fsync.Wait(Redis, required);
        return true;
    }

    /// <summary>Null if ROLE is forbidden, as <c>-@dangerous</c> does.</summary>
    private async Task<bool?> HasReplica()
    {
        try
        {
            return _isRoleRefused ? null : await Redis.ExecuteAsync("ROLE") is { Length: 3 } role && role[2].Length > 0;
        }
        catch (RedisServerException refusal) when (RedisFailures.IsForbidden(refusal))
        {
            _isRoleRefused = true;
            logger.RedisReplicasUnknown(refusal.Message);
            return null;
        }
    }

    /// <summary>Without ROLE, a replica that is slow looks like none. So this waits for one, and does not insist.</summary>
    private async Task<bool> WaitForAny()
    {
        try
        {
            _hadReplica = !_isWaitRefused && await Wait(1, _hadReplica ? TimeLimits.Replication : Glance) > 0;
            return _hadReplica;
        }
        catch (RedisServerException refusal) when (RedisFailures.IsForbidden(refusal))
        {
            _isWaitRefused = true;
            logger.RedisWaitRefused(refusal.Message);
            return false;
        }
    }

    private async Task<int> Wait(int replicas, TimeSpan timeout) =>
        (int)await Redis.ExecuteAsync("WAIT", replicas, (int)timeout.TotalMilliseconds);
}
