using Microsoft.Extensions.Logging;
using Pawl.Protocol.Failover;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>
/// Waits until replicas have a write on disk, with WAITAOF (Redis 7.2 and later). WAIT only confirms that they have received it. Replicas
/// that have never confirmed, because they have no append-only file, draw a warning and are not waited for. One caller at a time.
/// </summary>
internal sealed class ReplicaFsync(ILogger logger)
{
    private State _state;

    private enum State
    {
        Unknown,
        Confirming,
        NotConfirming,
        NoSuchCommand,
    }

    /// <summary>No replica is connected. The next one may be set up otherwise, or follow an upgraded server.</summary>
    public void Forget() => _state = State.Unknown;

    /// <summary>Before a write: notices, without waiting, replicas that have begun to confirm, and a server that was upgraded.</summary>
    public async Task Review(IDatabase redis, int replicas)
    {
        if (_state is State.NotConfirming or State.NoSuchCommand && await Ask(redis, replicas, TimeSpan.FromMilliseconds(1)) >= replicas)
            _state = State.Confirming;
    }

    /// <exception cref="IOException">Replicas that used to confirm have not.</exception>
    public async Task Wait(IDatabase redis, int replicas)
    {
        if (_state is State.NotConfirming or State.NoSuchCommand)
            return;

        var confirmed = await Ask(redis, replicas, TimeLimits.Replication);
        _state = (_state, confirmed) switch
        {
            (_, null) => State.NoSuchCommand,
            _ when confirmed >= replicas => State.Confirming,
            (State.Unknown, _) => State.NotConfirming,
            _ => throw new IOException(
                $"Fewer than {replicas} of Redis's replicas wrote it to disk. Check their disks, and that they have `appendonly yes`."),
        };
        if (_state == State.NotConfirming)
            logger.RedisReplicasUnsafe();
    }

    /// <summary>How many replicas have this connection's last write on disk. Null if the server lacks WAITAOF, or forbids it.</summary>
    private static async Task<int?> Ask(IDatabase redis, int replicas, TimeSpan timeout)
    {
        try
        {
            return (int)(await redis.ExecuteAsync("WAITAOF", 0, replicas, (int)timeout.TotalMilliseconds))[1];
        }
        catch (RedisServerException refusal) when (RedisFailures.IsForbidden(refusal))
        {
            return null;
        }
    }
}
