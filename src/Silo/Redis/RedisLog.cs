using Microsoft.Extensions.Logging;

namespace Pawl.Silo.Redis;

internal static partial class RedisLog
{
    [LoggerMessage(
        LogLevel.Warning,
        "Redis does not allow ROLE, so Pawl cannot see whether it has replicas. If it has, give --redis-replicas. It answers: {Error}")]
    public static partial void RedisReplicasUnknown(this ILogger logger, string error);

    [LoggerMessage(LogLevel.Warning, "Redis does not allow WAIT, so a boot count is used before any replica has it. It answers: {Error}")]
    public static partial void RedisWaitRefused(this ILogger logger, string error);

    [LoggerMessage(
        LogLevel.Warning,
        "Redis's replicas receive writes, and do not confirm them on disk. Set `appendonly yes` and `appendfsync always` there.")]
    public static partial void RedisReplicasUnsafe(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "The Sentinels name {Address} as Redis's master.")]
    public static partial void RedisMasterChanged(this ILogger logger, string address);
}
