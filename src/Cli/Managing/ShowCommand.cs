using System.CommandLine;
using System.Text.Json;
using Pawl.Silo.Management;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl show</c>.</summary>
internal static class ShowCommand
{
    public static Command Create() => new("show", "Show the state of a running router or cluster.")
    {
        ManagementClient.State,
        ManagementClient.Router,
        ManagementClient.Json,
        Table<NeighborRow>("neighbors", "Neighbors, their states, and why one is locked out.", () => RowTables.Neighbors.Write),
        Table<InterfaceRow>("interfaces", "Interfaces, and what they have dropped.", () => RowTables.Interfaces.Write),
        Table<RouteRow>("routes", "The routing table.", () => RowTables.Routes.Write),
        Route(),
        Table<AnnouncementRow>("announcements", "The prefixes announced at run time.", () => RowTables.Announcements.Write),
        Table<DatabaseRow>("database", "The link-state database.", () => RowTables.Database.Write),
        Table<KeyRow>("keys", "Key lifetimes, and which neighbor uses which key.", () =>
            (output, keys) => KeyTimeline.Write(output, keys, TimeProvider.System.GetUtcNow().UtcDateTime)),
        Table<AlarmRow>("alarms", "What needs an operator.", () => RowTables.Alarms.Write),
        Table<ClusterRow>("cluster", "Silos, edges, and what runs where.", () => RowTables.Cluster.Write),
    };

    private static Command Route()
    {
        var prefix = new Argument<string>("PREFIX") { Description = "A prefix, or an address to look up." };
        var explain = new Option<bool>("--explain") { Description = "Show each way that was weighed, its path, and the LSAs behind it." };
        var command = new Command("route", "The route to one prefix or address.") { prefix, explain };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For("explain", parsed.GetValue(ManagementClient.Router));
            path += $"{(path.Contains('?') ? '&' : '?')}prefix={Uri.EscapeDataString(parsed.GetRequiredValue(prefix))}";
            var json = await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation);
            var rows = ManagementClient.Read<ExplanationRow[]>(json);
            RouteRow[] routes = [.. rows.Select(row => row.Route).OfType<RouteRow>()];
            var isExplained = parsed.GetValue(explain);
            if (parsed.GetValue(ManagementClient.Json))
                WriteJson(parsed.Terminal.Out, isExplained ? json : JsonSerializer.SerializeToUtf8Bytes(routes, ManagementJson.Options));
            else if (isExplained)
                ExplanationText.Write(parsed.Terminal.Out, rows);
            else
                RowTables.Routes.Write(parsed.Terminal.Out, routes);
        });
        return command;
    }

    private static Command Table<T>(string name, string description, Func<Action<TextWriter, IReadOnlyList<T>>> writer)
    {
        var command = new Command(name, description);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For(name, parsed.GetValue(ManagementClient.Router));
            var json = await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation);
            if (parsed.GetValue(ManagementClient.Json))
                WriteJson(parsed.Terminal.Out, json);
            else
                writer()(parsed.Terminal.Out, ManagementClient.Read<T[]>(json));
        });
        return command;
    }

    /// <summary>A line for each row, as the running release wrote it: it may know members that this one does not.</summary>
    private static void WriteJson(TextWriter output, byte[] json)
    {
        using var rows = JsonDocument.Parse(json);
        var lines = string.Join($",{Environment.NewLine}", rows.RootElement.EnumerateArray().Select(row => row.GetRawText()));
        output.WriteLine(lines.Length == 0 ? "[]" : $"[{Environment.NewLine}{lines}{Environment.NewLine}]");
    }
}
