using System.CommandLine;
using System.Text.Json;
using Pawl.Silo.Management;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl show</c>.</summary>
internal static class ShowCommand
{
    public static Command Create(Terminal terminal) => new("show", "Show the state of a running router or cluster.")
    {
        ManagementClient.State,
        ManagementClient.Router,
        ManagementClient.Json,
        Table<NeighborRow>(terminal, "neighbors", "Neighbors, their states, and why one is locked out.", () => RowTables.Neighbors.Write),
        Table<InterfaceRow>(terminal, "interfaces", "Interfaces, and what they have dropped.", () => RowTables.Interfaces.Write),
        Table<RouteRow>(terminal, "routes", "The routing table.", () => RowTables.Routes.Write),
        Table<DatabaseRow>(terminal, "database", "The link-state database.", () => RowTables.Database.Write),
        Table<KeyRow>(terminal, "keys", "Key lifetimes, and which neighbor uses which key.", () =>
            (output, keys) => KeyTimeline.Write(output, keys, TimeProvider.System.GetUtcNow().UtcDateTime)),
        Table<AlarmRow>(terminal, "alarms", "What needs an operator.", () => RowTables.Alarms.Write),
        Table<ClusterRow>(terminal, "cluster", "Silos, edges, and what runs where.", () => RowTables.Cluster.Write),
    };

    private static Command Table<T>(Terminal terminal, string name, string description, Func<Action<TextWriter, IReadOnlyList<T>>> writer)
    {
        var command = new Command(name, description);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For(name, parsed.GetValue(ManagementClient.Router));
            var json = await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation);
            if (parsed.GetValue(ManagementClient.Json))
                WriteJson(terminal.Out, json);
            else
                writer()(terminal.Out, ManagementClient.Read<T[]>(json));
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
