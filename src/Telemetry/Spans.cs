using System.Diagnostics;
using Pawl.Interfaces;

namespace Pawl.Telemetry;

/// <summary>
/// Pawl's spans. Each is given its parent explicitly: a background loop outlives the call that starts it, and would inherit that call's
/// <see cref="Activity.Current"/> for ever. A span that is begun and never stopped is never exported.
/// </summary>
public static class Spans
{
    public const string SourceName = "Pawl";

    private static readonly ActivitySource Source = new(SourceName, Release.Version);

    public static bool AreWanted => Source.HasListeners();

    /// <param name="parent">A W3C traceparent. Null begins a trace.</param>
    /// <param name="related">Other causes, which were worked off together with the parent.</param>
    public static Activity? Begin(string name, string? parent, DateTimeOffset began = default, IEnumerable<string>? related = null)
    {
        if (!AreWanted)
            return null;

        using var apart = Enter(null);
        return Source.StartActivity(name, ActivityKind.Internal, Context(parent), null, related?.Select(Link).ToList(), began);
    }

    /// <summary>Until the result is disposed, log records carry the span's ids. Await nothing meanwhile.</summary>
    public static SpanScope Enter(Activity? span)
    {
        var before = Activity.Current;
        Activity.Current = span;
        return new(before);
    }

    private static ActivityLink Link(string other) => new(Context(other));

    private static ActivityContext Context(string? traceparent) =>
        ActivityContext.TryParse(traceparent, null, out var context) ? context : default;

    public readonly struct SpanScope(Activity? before) : IDisposable
    {
        public void Dispose() => Activity.Current = before;
    }
}
