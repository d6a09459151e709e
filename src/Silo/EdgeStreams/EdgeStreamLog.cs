using System.Net;
using Microsoft.Extensions.Logging;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.EdgeStreams;

internal static partial class EdgeStreamLog
{
    [LoggerMessage(LogLevel.Information, "Edge {Edge} connected from {Remote}.")]
    public static partial void EdgeConnected(this ILogger logger, EdgeName edge, IPEndPoint remote);

    [LoggerMessage("The stream of edge {Edge} from {Remote} ended: {Reason}.")]
    public static partial void EdgeDisconnected(this ILogger logger, LogLevel level, EdgeName edge, IPEndPoint remote, string reason);

    [LoggerMessage(LogLevel.Debug, "An edge opened a stream, but did not greet. {Reason}")]
    public static partial void NoGreeting(this ILogger logger, string reason);
}
