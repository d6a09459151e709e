using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using Pawl.Cli.Output;

namespace Pawl.Cli.Running;

/// <summary>The log of a command that runs until it is stopped: one line an event, on standard error.</summary>
internal static class Logs
{
    public const string LevelVariable = "PAWL_LOG_LEVEL";

    public static ILoggerFactory Open(LogLevel usual = LogLevel.Information)
    {
        var level = Environment.GetEnvironmentVariable(LevelVariable)?.ToUpperInvariant() switch
        {
            null or "" => usual,
            "DEBUG" => LogLevel.Debug,
            "INFO" => LogLevel.Information,
            "WARNING" => LogLevel.Warning,
            "ERROR" => LogLevel.Error,
            _ => throw new CommandException($"{LevelVariable} must be debug, info, warning or error.", ExitStatus.Usage),
        };

        // The frameworks report each call that a failover breaks, with a stack trace. Pawl says what happened in its own words.
        return LoggerFactory.Create(logging => logging
            .SetMinimumLevel(level == LogLevel.Debug ? LogLevel.Information : LogLevel.Critical)
            .AddFilter("Pawl", level)
            .AddFilter("Microsoft.AspNetCore.Server.Kestrel", LogLevel.Error)
            .AddConsoleFormatter<LineFormatter, ConsoleFormatterOptions>()
            .AddConsole(console =>
            {
                (console.FormatterName, console.LogToStandardErrorThreshold) = (nameof(LineFormatter), LogLevel.Trace);

                // A reader that has stalled must not stall the router.
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            }));
    }

    private sealed class LineFormatter() : ConsoleFormatter(nameof(LineFormatter))
    {
        public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            var time = TimeProvider.System.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
            var level = logEntry.LogLevel switch
            {
                <= LogLevel.Debug => "debug",
                LogLevel.Information => "info",
                LogLevel.Warning => "warning",
                _ => "error",
            };
            textWriter.WriteLine($"{time} {level}: {Printable.Text(logEntry.Formatter(logEntry.State, null).TrimEnd())}");
            foreach (var line in logEntry.Exception?.ToString().Split('\n') ?? [])
                textWriter.WriteLine($"  {Printable.Text(line.TrimEnd())}");
        }
    }
}
