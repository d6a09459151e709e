using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.Authentication;

namespace Pawl.Cli.Showing;

/// <summary>
/// <c>pawl show keys</c>. The timeline gives each stretch between two dates the same width, since an overlap of an hour matters
/// as much as a lifetime of a year.
/// </summary>
internal static class KeyTimeline
{
    private const int MaxWidth = 48;

    public static void Write(TextWriter output, IReadOnlyList<KeyRow> keys, DateTime now)
    {
        if (keys.Count == 0)
        {
            output.WriteLine("No keys.");
            return;
        }

        foreach (var chain in keys.GroupBy(key => (key.Router, key.Chain)))
        {
            var dates = chain.SelectMany(key => new[] { key.AcceptFrom, key.SendFrom, key.SendUntil, key.AcceptUntil })
                .OfType<DateTime>().Append(now).Append(DateTime.MinValue).Distinct().Order().ToList();
            output.WriteLine(Printable.Text($"Chain {chain.Key.Chain} of router {chain.Key.Router}"));
            new TextTable<KeyRow> { IfEmpty = "", Note = Advice }
                .Column("KEY", key => key.Id)
                .Column("ALGORITHM", key => key.Algorithm.Name(), Fit.Optional)
                .Column("STATUS", key => key.Status.Name())
                .Column("TIMELINE", key => Draw(key, dates, now))
                .Column("ACCEPT FROM", key => Time(key.AcceptFrom), Fit.Detail)
                .Column("SEND FROM", key => Time(key.SendFrom), Fit.Optional)
                .Column("SEND UNTIL", key => Time(key.SendUntil), Fit.Optional)
                .Column("ACCEPT UNTIL", key => Time(key.AcceptUntil), Fit.Detail)
                .Write(output, [.. chain]);
            output.WriteLine();
        }

        output.WriteLine("# may send   - only accepts   . neither   | now");
    }

    private static string Draw(KeyRow key, List<DateTime> dates, DateTime now)
    {
        var width = Math.Clamp(MaxWidth / dates.Count, 1, 6);
        return string.Concat(dates.Select(date => (date == now ? "|" : "") + new string(Mark(key, date), width)));
    }

    private static char Mark(KeyRow key, DateTime at)
    {
        if (key.Direction != KeyDirection.In && !(at < key.SendFrom) && !(at >= key.SendUntil))
            return '#';
        return key.Direction != KeyDirection.Out && !(at < key.AcceptFrom) && !(at >= key.AcceptUntil) ? '-' : '.';
    }

    private static string? Advice(KeyRow key)
    {
        var users = string.Join(", ", key.Neighbors.Select(neighbor => $"{neighbor.RouterId} on {neighbor.Interface}").Distinct());
        return key.Status switch
        {
            KeyStatus.InUse => $"Keep it: it was last used by {users}.",
            KeyStatus.Removable => "No neighbor that is up uses it, so it can go.",
            _ => users.Length > 0 ? $"Last used by {users}." : null,
        };
    }

    private static string? Time(DateTime? time) => time is { } known ? RowTables.Time(known) : null;
}
