using Microsoft.Extensions.Logging;

namespace Pawl.Edge.Linux;

internal static partial class LinuxLog
{
    [LoggerMessage(LogLevel.Debug, "The list of links is out of date, and will be read again. {Reason}")]
    public static partial void LinksNotListed(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Debug, "The routes of kernel table {Table} will be read again. {Reason}")]
    public static partial void RoutesNotListed(this ILogger logger, uint table, string reason);

    [LoggerMessage(LogLevel.Error, "BFD's process has ended, and is started again. {Cause}")]
    public static partial void BfdWorkerEnded(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Error, "A change of links could not be handled.")]
    public static partial void WatcherFailed(this ILogger logger, Exception exception);

    [LoggerMessage(LogLevel.Error, "Received packets could not be handled, and were dropped.")]
    public static partial void ReceiverFailed(this ILogger logger, Exception exception);

    [LoggerMessage(LogLevel.Warning, "{Link}: cannot join AllDRouters: {Reason}. {Remedy}.")]
    public static partial void AllDRoutersNotJoined(this ILogger logger, string link, string reason, string remedy);

    [LoggerMessage(LogLevel.Warning, "Kernel table {Table}: {Trouble} Pawl keeps trying.")]
    public static partial void TableInTrouble(this ILogger logger, uint table, string trouble);

    [LoggerMessage(LogLevel.Information, "Kernel table {Table}: no route is missing any more.")]
    public static partial void TableRecovered(this ILogger logger, uint table);

    [LoggerMessage(LogLevel.Warning, "Table {Table}: the old router's routes cannot be replaced yet. {Reason}")]
    public static partial void OldRoutesStuck(this ILogger logger, uint table, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "{Count} routes of BIRD stay in table {Table}, since Pawl has none in their place and they may be another protocol's: {Prefixes}. "
            + "Unless BIRD is to come back, remove them with `ip route flush proto bird` and `ip -6 route flush proto bird`.")]
    public static partial void OldRoutesKept(this ILogger logger, int count, uint table, string prefixes);
}
