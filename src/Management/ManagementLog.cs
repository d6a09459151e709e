using Microsoft.Extensions.Logging;

namespace Pawl.Management;

internal static partial class ManagementLog
{
    [LoggerMessage(LogLevel.Information, "Applied {Path} to router {Router}: {Changes} changes.")]
    public static partial void Applied(this ILogger logger, string path, string router, int changes);

    [LoggerMessage(LogLevel.Warning, "Router {Router}: an operator cleared {What}.")]
    public static partial void Cleared(this ILogger logger, string router, string what);

    [LoggerMessage(LogLevel.Warning, "An operator deleted router {Router}.")]
    public static partial void Deleted(this ILogger logger, string router);

    [LoggerMessage(LogLevel.Information, "Router {Router} {What}.")]
    public static partial void Told(this ILogger logger, string router, string what);
}
