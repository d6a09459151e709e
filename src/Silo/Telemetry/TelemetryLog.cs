using Microsoft.Extensions.Logging;

namespace Pawl.Silo.Telemetry;

internal static partial class TelemetryLog
{
    [LoggerMessage(LogLevel.Warning, "The OTLP collector does not take what is sent ({Reason}), so telemetry is lost. Routing goes on.")]
    public static partial void CollectorFails(this ILogger logger, string reason);
}
