namespace Pawl.Silo.Telemetry;

/// <summary>Where one signal goes. A null leaves the SDK to the variables that all signals share, and to its defaults.</summary>
public sealed record OtlpTarget(Uri? Endpoint, bool? IsGrpc, string? Headers)
{
    /// <summary>The headers hold credentials.</summary>
    public override string ToString() => nameof(OtlpTarget);
}

/// <summary>Which signals the standard OTEL_* variables ask for. Reading them loads nothing of OpenTelemetry.</summary>
public sealed record OtlpSettings(OtlpTarget? Metrics, OtlpTarget? Traces, OtlpTarget? Logs)
{
    private const string Shared = "OTEL_EXPORTER_OTLP";

    public bool Any => (Metrics ?? Traces ?? Logs) is not null;

    /// <exception cref="FormatException">The SDK would ignore a value in silence, and send to localhost.</exception>
    public static OtlpSettings Read(Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;
        return IsDisabled(environment)
            ? new(null, null, null)
            : new(Target("METRICS", Variable), Target("TRACES", Variable), Target("LOGS", Variable));
    }

    internal static bool IsDisabled(Func<string, string?> environment) =>
        bool.TryParse(environment("OTEL_SDK_DISABLED"), out var isDisabled) && isDisabled;

    private static OtlpTarget? Target(string signal, Func<string, string?> variable)
    {
        var own = Endpoint($"{Shared}_{signal}_ENDPOINT", variable);
        var shared = Endpoint($"{Shared}_ENDPOINT", variable);
        var isWanted = variable($"OTEL_{signal}_EXPORTER")?.ToUpperInvariant() switch
        {
            null => (own ?? shared) is not null,
            "OTLP" => true,
            "NONE" => false,
            "PROMETHEUS" when signal == "METRICS" => false,
            _ => throw new FormatException($"OTEL_{signal}_EXPORTER must be otlp or none."),
        };
        return isWanted
            ? new(
                own,
                IsGrpc($"{Shared}_{signal}_PROTOCOL", variable) ?? IsGrpc($"{Shared}_PROTOCOL", variable),
                variable($"{Shared}_{signal}_HEADERS"))
            : null;
    }

    /// <summary>The value is not repeated in the error: a URL may hold a password.</summary>
    private static Uri? Endpoint(string name, Func<string, string?> variable) => variable(name) switch
    {
        null => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" => url,
        _ => throw new FormatException($"{name} must be a URL such as http://collector:4317."),
    };

    private static bool? IsGrpc(string name, Func<string, string?> variable) => variable(name) switch
    {
        null => null,
        "grpc" => true,
        "http/protobuf" => false,
        _ => throw new FormatException($"{name} must be grpc or http/protobuf."),
    };
}
