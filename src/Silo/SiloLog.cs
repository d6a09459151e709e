using Microsoft.Extensions.Logging;

namespace Pawl.Silo;

internal static partial class SiloLog
{
    [LoggerMessage(LogLevel.Information, "Made a new store in {Folder}. Keep this folder: it has the boot count and the replay marks.")]
    public static partial void NewStore(this ILogger logger, string folder);

    [LoggerMessage(LogLevel.Information, "A secret file has changed, and its new secret is in use.")]
    public static partial void SecretsChanged(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "Waiting for Redis at {Address}: {Reason}")]
    public static partial void WaitingForRedis(this ILogger logger, string address, string reason);

    [LoggerMessage(LogLevel.Warning, "Redis does not allow CONFIG, so Pawl cannot check it. Make sure of {Settings}.")]
    public static partial void RedisUnchecked(this ILogger logger, string settings);

    [LoggerMessage(LogLevel.Warning, "Redis has {Settings}. It may lose replay marks and boot counts.")]
    public static partial void RedisUnsafe(this ILogger logger, string settings);

    [LoggerMessage(LogLevel.Information, "Silo {Silo} is {Status}.")]
    public static partial void SiloChanged(this ILogger logger, string silo, string status);

    [LoggerMessage(LogLevel.Information, "Handing {Interfaces} interfaces and {Routers} routers over to the other silos.")]
    public static partial void Draining(this ILogger logger, int interfaces, int routers);

    [LoggerMessage(LogLevel.Information, "Moving {Count} interfaces from silo {From} to silo {To}, to even them out.")]
    public static partial void Balancing(this ILogger logger, int count, string from, string to);
}
