using Microsoft.Extensions.Logging;

namespace Pawl.Silo.Cluster;

internal static partial class ClusterLog
{
    [LoggerMessage(LogLevel.Warning, "Redis was flushed or has gone back. Wrote the membership table again, with {Count} active silos.")]
    public static partial void MembershipRestored(this ILogger logger, int count);

    [LoggerMessage(LogLevel.Warning, "Cannot use the membership table. {Reason}")]
    public static partial void MembershipUnavailable(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "Waiting to join the cluster: silo {Silo} is active, and cannot be reached from here on port {Port}.")]
    public static partial void WaitingForSilo(this ILogger logger, string silo, int port);

    [LoggerMessage(LogLevel.Information, "Moving {Count} routers from silo {From} to silo {To}, to even them out.")]
    public static partial void BalancingRouters(this ILogger logger, int count, string from, string to);

    [LoggerMessage(LogLevel.Information, "Moving {Interfaces} interfaces and {Routers} routers to the silos beside their edges.")]
    public static partial void SendingHome(this ILogger logger, int interfaces, int routers);
}
