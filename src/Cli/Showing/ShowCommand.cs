using System.CommandLine;
using System.Text.Json;
using Pawl.Cli.Managing;
using Pawl.Cli.Output;
using Pawl.Management;

namespace Pawl.Cli.Showing;

/// <summary><c>pawl show</c>.</summary>
internal static class ShowCommand
{
    private delegate Task TableWriter<TRow>(TextWriter output, IAsyncEnumerable<TRow> rows);

    public static Command Create()
    {
        var show = new Command("show", "Show a running router or cluster. By itself: what is up, what is wrong, and what changed last.")
        {
            ManagementClient.State,
            ManagementClient.Router,
            ManagementClient.Json,
            Invocation.Wide,
            Watch.Option,
            Table(
                "neighbors", "Neighbors, their states, and why one is locked out.", RowFilters.Neighbors(),
                () => RowTables.Neighbors.WriteAsync),
            Table("interfaces", "Interfaces, and what they have dropped.", RowFilters.Interfaces(), () => RowTables.Interfaces.WriteAsync),
            Table("bfd", "BFD sessions, and why one is not up.", RowFilters.Bfd(), () => RowTables.Bfd.WriteAsync),
            Table("routes", "The routing table.", RowFilters.Routes(), () => RowTables.Routes.WriteAsync),
            Route(),
            Table(
                "announcements", "The prefixes announced at run time.", RowFilters.Announcements(),
                () => RowTables.Announcements.WriteAsync),
            Table("database", "The link-state database.", RowFilters.Database(), () => RowTables.Database.WriteAsync),
            Table<KeyRow>("keys", "Key lifetimes, and which neighbor uses which key.", [], () => WriteKeys),
            Table<AlarmRow>("alarms", "What needs an operator.", [], () => RowTables.Alarms.WriteAsync),
            HistoryCommands.Events(),
            HistoryCommands.Flaps(),
            Table<ConfigRow>("config", "The running configuration, without its secrets.", [], () => WriteConfigurations),
            Table<ClusterRow>("cluster", "Silos, edges, and what runs where.", [], () => RowTables.Cluster.WriteAsync),
        };

        // `route` is a command of its own, which without a prefix does as `routes`.
        foreach (var plural in show.Subcommands.Where(command => command.Name is [.., 's'] and not "routes"))
            plural.Aliases.Add(plural.Name[..^1]);
        Watch.SetAction(show, SummaryText.Show);
        return show;
    }

    private static Command Route()
    {
        var prefix = new Argument<string?>("PREFIX")
        {
            Description = "A prefix, or an address to look up. Without one, the routing table.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var explain = new Option<bool>("--explain") { Description = "Show each way that was weighed, its path, and the LSAs behind it." };
        var command = new Command("route", "The route to one prefix or address.") { prefix, explain, HistoryCommands.At };
        Watch.SetAction(command, (parsed, output, cancellation) => parsed.GetValue(prefix) switch
        {
            { } asked => ShowRoute(parsed, asked, parsed.GetValue(explain), output, cancellation),
            _ when parsed.GetValue(explain) || parsed.GetValue(HistoryCommands.At) is not null =>
                throw new CommandException("--explain and --at need a prefix or an address, such as 192.0.2.0/24.", ExitStatus.Usage),
            _ => ShowTable<RouteRow>(parsed, "routes", [], RowTables.Routes.WriteAsync, output, cancellation),
        });
        return command;
    }

    private static async Task ShowRoute(
        ParseResult parsed, string prefix, bool isExplained, TextWriter output, CancellationToken cancellation)
    {
        var path = ManagementClient.With(ManagementClient.For("explain", parsed.GetValue(ManagementClient.Router)), "prefix", prefix);
        path = ManagementClient.With(path, "at", parsed.GetValue(HistoryCommands.At));
        var json = await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation);
        var rows = ManagementClient.Read<ExplanationRow[]>(json);
        RouteRow[] routes = [.. rows.Select(row => row.Route).OfType<RouteRow>()];
        if (parsed.GetValue(ManagementClient.Json))
        {
            var shown = isExplained ? json : JsonSerializer.SerializeToUtf8Bytes(routes, RowJson.Of<RouteRow[]>());
            await JsonRows.Write(output, ManagementClient.Read<JsonElement[]>(shown).ToAsyncEnumerable());
        }
        else if (isExplained)
        {
            ExplanationText.Write(output, rows);
        }
        else
        {
            RowTables.Routes.Write(output, routes);
        }
    }

    private static Command Table<TRow>(string name, string description, RowFilter<TRow>[] filters, Func<TableWriter<TRow>> writer)
    {
        var command = new Command(name, description);
        foreach (var filter in filters)
            filter.AddTo(command);
        Watch.SetAction(command, (parsed, output, cancellation) => ShowTable(parsed, name, filters, writer(), output, cancellation));
        return command;
    }

    /// <summary>The rows are chosen here and not by the router, so that filters work on every release.</summary>
    private static async Task ShowTable<TRow>(
        ParseResult parsed, string name, RowFilter<TRow>[] filters, TableWriter<TRow> write, TextWriter output,
        CancellationToken cancellation)
    {
        var path = ManagementClient.For(name, parsed.GetValue(ManagementClient.Router));
        var tests = filters.Select(filter => filter.Read(parsed)).OfType<Func<TRow, bool>>().ToList();
        if (parsed.GetValue(ManagementClient.Json))
        {
            await JsonRows.Write(output, ManagementClient.Rows(parsed, path, null, RowJson.Of<JsonElement>(), cancellation)
                .Where(json => tests.Count == 0 || Passes(json.Deserialize(RowJson.Of<TRow>())!)));
            return;
        }

        var refused = 0L;
        await write(output, ManagementClient.Rows(parsed, path, null, RowJson.Of<TRow>(), cancellation).Where(row =>
        {
            var passes = Passes(row);
            refused += passes ? 0 : 1;
            return passes;
        }));
        if (refused > 0 && output is Screen)
            await output.WriteLineAsync($"({refused} {(refused == 1 ? "row does" : "rows do")} not match.)");

        bool Passes(TRow row) => tests.TrueForAll(test => test(row));
    }

    private static async Task WriteKeys(TextWriter output, IAsyncEnumerable<KeyRow> keys) =>
        KeyTimeline.Write(output, await keys.ToArrayAsync(), TimeProvider.System.GetUtcNow().UtcDateTime);

    /// <summary>A YAML document for each router.</summary>
    private static async Task WriteConfigurations(TextWriter output, IAsyncEnumerable<ConfigRow> rows)
    {
        var all = await rows.ToListAsync();
        await output.WriteLineAsync(all.Count == 0 ? "# No router is running." : string.Join("\n---\n", all.Select(row =>
            string.Join('\n', row.Text.TrimEnd().Split('\n').Prepend($"# Router {row.Router}, from {row.Path}").Select(Printable.Text)))));
    }
}
