using System.CommandLine;
using System.Text;
using Pawl.Cli.Managing;
using Pawl.Cli.Output;
using Pawl.Management;

namespace Pawl.Cli.Showing;

/// <summary>A bare <c>pawl show</c>: one screen of what is up, what is wrong, and what changed last.</summary>
internal static class SummaryText
{
    /// <summary>Those of a screen of 24, less the prompt, and the headings with the lines above them.</summary>
    private const int UsualRoom = 24 - 5;

    private const int MostRouters = 6;

    /// <summary>However much is wrong, so many lines are left for the last events.</summary>
    private const int LeastForEvents = 4;

    private static TextTable<RouterSummary> Routers => new TextTable<RouterSummary> { IfEmpty = "No router is running." }
        .Column("ROUTER", row => row.Router)
        .Column("ID", row => row.RouterId, Fit.Optional)
        .Column("INTERFACES UP", row => $"{row.InterfacesUp} of {row.Interfaces}")
        .Column("NEIGHBORS UP", row => $"{row.NeighborsUp} of {row.Neighbors}")
        .Column("ROUTES", row => row.Routes)
        .Column("LSAS", row => row.Lsas, Fit.Detail);

    public static async Task Show(ParseResult parsed, TextWriter output, CancellationToken cancellation)
    {
        var path = ManagementClient.For("summary", parsed.GetValue(ManagementClient.Router));
        var json = await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation);
        if (parsed.GetValue(ManagementClient.Json))
            await output.WriteLineAsync(Encoding.UTF8.GetString(json));
        else
            Write(output, ManagementClient.Read<Summary>(json));
    }

    public static void Write(TextWriter output, Summary summary)
    {
        var size = (output as Screen)?.Size;
        var troubled = summary.Problems.Select(problem => problem.Router).ToHashSet();
        var shown = summary.Routers.OrderByDescending(row => troubled.Contains(row.Router)).Take(MostRouters).ToList();
        Routers.Write(output, shown);
        if (summary.Routers.Count > shown.Count)
            output.WriteLine($"and {summary.Routers.Count - shown.Count} more; --router names one.");

        var room = Math.Max(UsualRoom, (size?.Rows ?? 0) - 5) - shown.Count - 2;
        var namesRouters = summary.Routers.Count > 1;
        var problems = Fitted(
            [.. summary.Problems.Select(problem => Item($"{Whose(problem.Router)}{problem.Subject}: {problem.Message}"))],
            room - LeastForEvents,
            "see `pawl show alarms`, `interfaces` and `neighbors`");
        var events = summary.Events.Reverse()
            .Select(row => Item($"{RowTables.Time(row.Time)} {Whose(row.Router)}{HistoryCommands.Sentence(row)}"))
            .Select(lines => lines.Count > 2 ? [lines[0], $"{lines[1][..Math.Max(lines[1].Length - 4, 0)]} ..."] : lines);
        string[] lines =
        [
            "", problems.Count == 0 ? "Nothing is wrong." : "What is wrong:", .. problems,
            "", summary.Events.Count == 0 ? "No change is recorded." : "What changed last:",
            .. Fitted([.. events], room - problems.Count, more: null),
        ];
        Array.ForEach(lines, output.WriteLine);

        string Whose(string? router) => namesRouters && router is not null ? $"{router}: " : "";

        List<string> Item(string text) => [.. WordWrap.Hanging("- ", Printable.Text(text), size?.Columns)];
    }

    /// <summary>The lines of as many items as fit, and at least of the first.</summary>
    /// <param name="more">Where the others are. Null leaves them unmentioned.</param>
    private static List<string> Fitted(List<List<string>> items, int room, string? more)
    {
        List<string> lines = [];
        foreach (var (index, item) in items.Index())
        {
            var forRemark = more is not null && index < items.Count - 1 ? 1 : 0;
            if (index > 0 && lines.Count + item.Count + forRemark > room)
                return more is null ? lines : [.. lines, $"and {items.Count - index} more: {more}."];
            lines.AddRange(item);
        }

        return lines;
    }
}
