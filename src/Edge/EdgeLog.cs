using Microsoft.Extensions.Logging;

namespace Pawl.Edge;

internal static partial class EdgeLog
{
    [LoggerMessage(
        LogLevel.Warning, "{Link}: no silo has spoken for it and its lease has ended. It is silent, so neighbors route around it.")]
    public static partial void LeaseEnded(this ILogger logger, string link);
}
