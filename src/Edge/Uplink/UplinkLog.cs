using System.Net;
using Microsoft.Extensions.Logging;

namespace Pawl.Edge.Uplink;

internal static partial class UplinkLog
{
    [LoggerMessage(LogLevel.Information, "Connected to silo {Address}.")]
    public static partial void SiloConnected(this ILogger logger, IPEndPoint address);

    [LoggerMessage(LogLevel.Warning, "Lost silo {Address}: {Reason}. The edge dials it again.")]
    public static partial void SiloLost(this ILogger logger, IPEndPoint address, string reason);

    [LoggerMessage(LogLevel.Warning, "No stream to silo {Address}: {Reason}. The edge keeps trying.")]
    public static partial void SiloUnreachable(this ILogger logger, IPEndPoint address, string reason);

    [LoggerMessage(LogLevel.Information, "Silo {Address} is no longer listed, so the edge stops dialling it.")]
    public static partial void SiloDropped(this ILogger logger, IPEndPoint address);

    [LoggerMessage(LogLevel.Debug, "{Address} leads to a silo that has a stream under another address.")]
    public static partial void SiloKnown(this ILogger logger, IPEndPoint address);

    [LoggerMessage(LogLevel.Warning, "The silo name {Host} does not resolve: {Reason}. The edge keeps trying.")]
    public static partial void SeedDoesNotResolve(this ILogger logger, string host, string reason);

    [LoggerMessage(LogLevel.Information, "The silo name {Host} resolves now.")]
    public static partial void SeedResolves(this ILogger logger, string host);

    [LoggerMessage(LogLevel.Warning, "The list of silos cannot be saved, so the next edge has only `--silo` to go by: {Reason}")]
    public static partial void SilosNotSaved(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Error, "A {Request} request failed.")]
    public static partial void CallFailed(this ILogger logger, Exception exception, string request);
}
