using System.CommandLine;
using System.Text;
using System.Text.Json;
using Pawl.Management;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl show</c>.</summary>
internal static class ShowCommand
{
    private const int PieceLength = 16 << 10;

    public static Command Create() => new("show", "Show the state of a running router or cluster.")
    {
        ManagementClient.State,
        ManagementClient.Router,
        ManagementClient.Json,
        Table<NeighborRow>("neighbors", "Neighbors, their states, and why one is locked out.", () => RowTables.Neighbors.WriteAsync),
        Table<InterfaceRow>("interfaces", "Interfaces, and what they have dropped.", () => RowTables.Interfaces.WriteAsync),
        Table<BfdRow>("bfd", "BFD sessions, and why one is not up.", () => RowTables.Bfd.WriteAsync),
        Table<RouteRow>("routes", "The routing table.", () => RowTables.Routes.WriteAsync),
        Route(),
        Table<AnnouncementRow>("announcements", "The prefixes announced at run time.", () => RowTables.Announcements.WriteAsync),
        Table<DatabaseRow>("database", "The link-state database.", () => RowTables.Database.WriteAsync),
        Table<KeyRow>("keys", "Key lifetimes, and which neighbor uses which key.", () =>
            async (output, keys) => KeyTimeline.Write(output, await keys.ToArrayAsync(), TimeProvider.System.GetUtcNow().UtcDateTime)),
        Table<AlarmRow>("alarms", "What needs an operator.", () => RowTables.Alarms.WriteAsync),
        HistoryCommands.Events(),
        HistoryCommands.Flaps(),
        Table<ClusterRow>("cluster", "Silos, edges, and what runs where.", () => RowTables.Cluster.WriteAsync),
    };

    private static Command Route()
    {
        var prefix = new Argument<string>("PREFIX") { Description = "A prefix, or an address to look up." };
        var explain = new Option<bool>("--explain") { Description = "Show each way that was weighed, its path, and the LSAs behind it." };
        var command = new Command("route", "The route to one prefix or address.") { prefix, explain, HistoryCommands.At };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For("explain", parsed.GetValue(ManagementClient.Router));
            path += $"{(path.Contains('?') ? '&' : '?')}prefix={Uri.EscapeDataString(parsed.GetRequiredValue(prefix))}";
            path = HistoryCommands.With(path, "at", parsed.GetValue(HistoryCommands.At));
            var json = await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation);
            var rows = ManagementClient.Read<ExplanationRow[]>(json);
            RouteRow[] routes = [.. rows.Select(row => row.Route).OfType<RouteRow>()];
            var isExplained = parsed.GetValue(explain);
            if (parsed.GetValue(ManagementClient.Json))
            {
                var shown = isExplained ? json : JsonSerializer.SerializeToUtf8Bytes(routes, ManagementJson.Options);
                await WriteJson(parsed.Terminal.Out, ManagementClient.Read<JsonElement[]>(shown).ToAsyncEnumerable());
            }
            else if (isExplained)
            {
                ExplanationText.Write(parsed.Terminal.Out, rows);
            }
            else
            {
                RowTables.Routes.Write(parsed.Terminal.Out, routes);
            }
        });
        return command;
    }

    private static Command Table<T>(string name, string description, Func<Func<TextWriter, IAsyncEnumerable<T>, Task>> writer)
    {
        var command = new Command(name, description);
        command.SetAction((parsed, cancellation) =>
        {
            var path = ManagementClient.For(name, parsed.GetValue(ManagementClient.Router));
            return parsed.GetValue(ManagementClient.Json)
                ? WriteJson(parsed.Terminal.Out, ManagementClient.Rows<JsonElement>(parsed, path, null, cancellation))
                : writer()(parsed.Terminal.Out, ManagementClient.Rows<T>(parsed, path, null, cancellation));
        });
        return command;
    }

    /// <summary>
    /// A line for each row, as the running release wrote it: it may know members that this one does not. The closing bracket is
    /// printed only if every row arrived.
    /// </summary>
    public static async Task WriteJson(TextWriter output, IAsyncEnumerable<JsonElement> rows)
    {
        var text = new StringBuilder("[");
        var isEmpty = true;
        await foreach (var row in rows)
        {
            text.AppendLine(isEmpty ? "" : ",").Append(row.GetRawText());
            isEmpty = false;
            if (text.Length < PieceLength)
                continue;
            await output.WriteAsync(text.ToString());
            text.Clear();
        }

        await output.WriteLineAsync((isEmpty ? text : text.AppendLine()).Append(']').ToString());
    }
}
