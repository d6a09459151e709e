using System.Globalization;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.History;

/// <summary>The phrases that events share.</summary>
public static class Words
{
    /// <summary>Stands for a neighbor in an interface's note. Only the router knows its name.</summary>
    internal const string Placeholder = "{neighbor}";

    public static HistoryEvent Of(Alarm alarm, bool isRaised, DateTimeOffset now) => isRaised
        ? new(now, EventKind.Alarm, $"the alarm {alarm.Kind.Name()} was raised", alarm.Message)
        : new(now, EventKind.Alarm, $"the alarm {alarm.Kind.Name()} ended after {Length(now - alarm.Since)}") { Details = [alarm.Message] };

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    internal static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    internal static string Length(TimeSpan length) => length.TotalSeconds switch
    {
        < 1 => $"{Math.Max(0, (long)length.TotalMilliseconds)} ms",
        < 120 => string.Create(CultureInfo.InvariantCulture, $"{length.TotalSeconds:0.#} s"),
        < 7200 => $"{(long)length.TotalMinutes} min",
        _ => $"{(long)length.TotalHours} h",
    };

    internal static string List(IReadOnlyList<string> items) =>
        items.Count is > 1 and <= 4 ? $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}" : Names.List(items, shown: 3);

    /// <summary>RFC 2328 §10.2, for an adjacency that has left Full.</summary>
    internal static string Why(NeighborEvent cause, uint deadInterval) => cause switch
    {
        NeighborEvent.InactivityTimer => $"no Hello was accepted from it for the dead interval of {deadInterval} s",
        NeighborEvent.Bfd => "its BFD session failed",
        NeighborEvent.OneWayReceived => "its Hello no longer listed this router: it stopped, restarted, or does not hear this router",
        NeighborEvent.SequenceMismatch => "the exchange of databases began again (SeqNumberMismatch)",
        NeighborEvent.BadLinkStateRequest => "the exchange of databases went wrong (BadLSReq)",
        NeighborEvent.AdjacencyOk => "neither router is DR or BDR any more",
        NeighborEvent.Kill => "this router reset it, as `pawl clear neighbor` does",
        _ => cause.Name(),
    };
}
