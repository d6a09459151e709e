using System.Net;
using Microsoft.Extensions.Logging;

namespace Pawl.Cli.Running;

internal static partial class CommandLog
{
    [LoggerMessage(LogLevel.Information, "Stopping: withdrawn from the network and the kernel.")]
    public static partial void Withdrawn(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "Stopping without a word: the kernel's routes stay. Start again within the dead interval.")]
    public static partial void HandingOver(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "Stopping for a graceful restart: the kernel's routes stay. Start again within the grace period.")]
    public static partial void Restarting(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "No other OSPF daemon runs on this host, so there is nothing to take over. Starting as usual.")]
    public static partial void NothingToTakeOver(this ILogger logger);

    [LoggerMessage(
        LogLevel.Warning,
        "The old router has said goodbye to its neighbors, so traffic is lost until Pawl's adjacencies have formed. "
            + "BIRD does that unless each OSPF protocol has `graceful restart on`, and `birdc graceful restart` ends it.")]
    public static partial void OldRouterSaidGoodbye(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "{Status}")]
    public static partial void TakeoverStatus(this ILogger logger, string status);

    [LoggerMessage(LogLevel.Information, "The takeover is complete: the kernel forwards by Pawl's routes.")]
    public static partial void TakenOver(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "{Line}")]
    public static partial void Warn(this ILogger logger, string line);

    [LoggerMessage(LogLevel.Information, "Silo {Address} is ready.")]
    public static partial void SiloReady(this ILogger logger, IPAddress address);

    [LoggerMessage(LogLevel.Information, "Edge {Name} is stopping. Its routes stay in the kernel.")]
    public static partial void EdgeStopping(this ILogger logger, string name);

    [LoggerMessage(LogLevel.Information, "Serving HTTP at {Url}.")]
    public static partial void Serving(this ILogger logger, string url);

    [LoggerMessage(LogLevel.Information, "Another edge has {Folder}. This one stands by, and takes over when that one ends.")]
    public static partial void StandingBy(this ILogger logger, string folder);

    [LoggerMessage(LogLevel.Information, "The other edge has ended, and this one takes over.")]
    public static partial void TakingOver(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "{Reason} The edge routes meanwhile, and keeps trying.")]
    public static partial void StillNoPort(this ILogger logger, string reason);
}
