using System.Diagnostics;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using Pawl.Cli.Output;

namespace Pawl.Cli.Running;

/// <summary>The log of a command that runs until it is stopped: one line an event, on standard error.</summary>
internal static class Logs
{
    public const string LevelVariable = "PAWL_LOG_LEVEL";
    private const string FormatVariable = "PAWL_LOG_FORMAT";

    public static ILoggerFactory Open(LogLevel usual, Action<ILoggingBuilder>? export)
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

        var format = Environment.GetEnvironmentVariable(FormatVariable)?.ToUpperInvariant() switch
        {
            null or "" or "TEXT" => nameof(LineFormatter),
            "JSON" => nameof(JsonLineFormatter),
            _ => throw new CommandException($"{FormatVariable} must be text or json.", ExitStatus.Usage),
        };

        // The frameworks report each call that a failover breaks, with a stack trace. Pawl says what happened in its own words.
        // Orleans logs each change of its hash ring under the type of each grain service, as if Pawl had said it.
        return LoggerFactory.Create(logging =>
        {
            logging
                .SetMinimumLevel(level == LogLevel.Debug ? LogLevel.Information : LogLevel.Critical)
                .AddFilter("Pawl", level)
                .AddFilter("Pawl.Silo.GrainServices", LogLevel.Critical)
                .AddFilter("Microsoft.AspNetCore.Server.Kestrel", LogLevel.Error)
                .AddConsole(console =>
                {
                    console.FormatterName = format;
                    console.LogToStandardErrorThreshold = LogLevel.Trace;

                    // A reader that has stalled must not stall the router.
                    console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
                });
            logging.Services.AddSingleton<ConsoleFormatter, LineFormatter>().AddSingleton<ConsoleFormatter, JsonLineFormatter>();
            export?.Invoke(logging);
        });
    }

    private static string Now() => TimeProvider.System.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private static string NameOf(LogLevel level) => level switch
    {
        <= LogLevel.Debug => "debug",
        LogLevel.Information => "info",
        LogLevel.Warning => "warning",
        _ => "error",
    };

    /// <summary>
    /// The current span, if it is exported. ASP.NET also makes an activity for each request, which no collector receives.
    /// </summary>
    private static Activity? CurrentSpan() => Activity.Current is { Recorded: true } span ? span : null;

    private sealed class LineFormatter() : ConsoleFormatter(nameof(LineFormatter))
    {
        public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            var message = Printable.Text(logEntry.Formatter(logEntry.State, null).TrimEnd());
            var trace = CurrentSpan() is { } span ? $" trace={span.TraceId}" : "";
            textWriter.WriteLine($"{Now()} {NameOf(logEntry.LogLevel)}: {message}{trace}");
            foreach (var line in logEntry.Exception?.ToString().Split('\n') ?? [])
                textWriter.WriteLine($"  {Printable.Text(line.TrimEnd())}");
        }
    }

    private sealed class JsonLineFormatter() : ConsoleFormatter(nameof(JsonLineFormatter))
    {
        private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

        public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            var line = new JsonObject
            {
                ["time"] = Now(),
                ["level"] = NameOf(logEntry.LogLevel),
                ["event"] = JsonNamingPolicy.KebabCaseLower.ConvertName(logEntry.EventId.Name ?? ""),
                ["message"] = Printable.Text(logEntry.Formatter(logEntry.State, null).TrimEnd()),
            };
            if (CurrentSpan() is { } span)
            {
                line["trace-id"] = span.TraceId.ToString();
                line["span-id"] = span.SpanId.ToString();
            }

            if (logEntry.Exception is { } exception)
                line["exception"] = exception.ToString();
            foreach (var (name, value) in logEntry.State as IEnumerable<KeyValuePair<string, object?>> ?? [])
            {
                if (name != "{OriginalFormat}")
                    line.TryAdd(JsonNamingPolicy.KebabCaseLower.ConvertName(name), ValueOf(value));
            }

            textWriter.WriteLine(line.ToJsonString(Readable));
        }

        private static JsonValue? ValueOf(object? value) => value is int or uint or long
            ? JsonValue.Create(Convert.ToInt64(value, CultureInfo.InvariantCulture))
            : JsonValue.Create(Printable.Text(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));
    }
}
