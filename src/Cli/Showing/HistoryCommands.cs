using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Pawl.Cli.Managing;
using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.History;

namespace Pawl.Cli.Showing;

/// <summary><c>pawl show events</c> and <c>pawl show flaps</c>.</summary>
internal static class HistoryCommands
{
    public static readonly Option<string> At = new("--at")
    {
        Description = "As it was at this time: 10m ago, 03:15 in UTC, or 2026-03-01T03:15:00Z.",
        HelpName = "TIME",
    };

    /// <summary>In µs, as IDs are. Routers number their events by their own clocks, so a follower asks for a little that it has.</summary>
    private const long Overlap = 30_000_000;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);

    private static readonly Option<string> Since = new("--since")
    {
        Description = "From this time on: 10m ago, 03:15 in UTC, or 2026-03-01T03:15:00Z.",
        HelpName = "TIME",
    };

    public static Command Events()
    {
        Option<string>[] filters =
        [
            Since,
            new("--until") { Description = "Up to this time.", HelpName = "TIME" },
            new("--neighbor") { Description = "Those about a router, near or far: its name, ID or address.", HelpName = "ROUTER" },
            new("--prefix") { Description = "Those that changed a route in this prefix, or to this address.", HelpName = "PREFIX" },
            new("--interface") { Description = "Those on this interface. It may hold * and ?.", HelpName = "INTERFACE" },
            new("--kind")
            {
                Description = $"One of: {string.Join(", ", Enum.GetValues<EventKind>().Select(Names.Name))}.", HelpName = "KIND",
            },
        ];
        var limit = new Option<int?>("--limit") { Description = "Only the newest so many. 1000 by default.", HelpName = "N" };
        var follow = new Option<bool>("--follow", "-f")
        {
            Description = "Go on to print each new event. With --json, an object to a line.",
        };
        var command = new Command("events", "What has happened, and why.") { limit, follow };
        Array.ForEach(filters, command.Options.Add);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = filters.Aggregate(
                PathOf("events", parsed), (sum, filter) => ManagementClient.With(sum, filter.Name[2..], parsed.GetValue(filter)));
            var newest = parsed.GetValue(limit)?.ToString(CultureInfo.InvariantCulture);
            var rows = await Get(parsed, ManagementClient.With(path, "limit", newest), cancellation);
            if (parsed.GetValue(follow) || parsed.GetValue(Watch.Option))
                await Follow(parsed, path, rows, cancellation);
            else if (parsed.GetValue(ManagementClient.Json))
                await JsonRows.Write(parsed.Terminal.Out, rows.ToAsyncEnumerable());
            else if (rows.Length == 0)
                await parsed.Terminal.Out.WriteLineAsync("No events.");
            else
                Write(parsed.Terminal.Out, [.. rows.Select(Read)]);
        });
        return command;
    }

    public static Command Flaps()
    {
        var command = new Command("flaps", "What has gone down most often, and why it last did.") { Since };
        Watch.SetAction(command, async (parsed, output, cancellation) =>
        {
            var rows = await Get(parsed, ManagementClient.With(PathOf("flaps", parsed), "since", parsed.GetValue(Since)), cancellation);
            if (parsed.GetValue(ManagementClient.Json))
            {
                await JsonRows.Write(output, rows.ToAsyncEnumerable());
                return;
            }

            new TextTable<FlapRow>
            {
                IfEmpty = "Nothing has gone down.",
                Note = row => row.Cause is null ? null : $"Last cause: {row.Cause}",
            }
                .Column("ROUTER", row => row.Router, onlyIfVaried: true)
                .Column("TIMES", row => row.Count)
                .Column("LAST", row => RowTables.Time(row.Last))
                .Column("WHAT", row => row.What, Fit.Wraps)
                .Write(output, rows.Select(row => row.Deserialize(RowJson.Of<FlapRow>())!));
        });
        return command;
    }

    /// <summary>The message and its cause, for one line.</summary>
    public static string Sentence(EventRow row) => $"{row.Message}{ProtocolOf(row)}{(row.Cause is null ? "" : $". Cause: {row.Cause}")}";

    /// <summary>A line for each event, with its cause and its details below it.</summary>
    public static void Write(TextWriter output, IReadOnlyList<EventRow> rows, bool namesRouters = false)
    {
        namesRouters |= rows.DistinctBy(row => row.Router).Count() > 1;
        foreach (var row in rows)
        {
            var router = namesRouters ? $"{row.Router}: " : "";
            Line($"{Words.Time(row.Time)}  {row.Kind.Name(),-8}  ", $"{router}{row.Message}{ProtocolOf(row)}");
            foreach (var line in (row.Details ?? []).Prepend(row.Cause is null ? null : $"Cause: {row.Cause}").OfType<string>())
                Line("    ", line);
        }

        void Line(string head, string text)
        {
            foreach (var line in WordWrap.Hanging(head, Printable.Text(text), (output as Screen)?.Size.Columns))
                output.WriteLine(line);
        }
    }

    private static string ProtocolOf(EventRow row) => row.Protocols is [not RoutingProtocol.Ospfv2 and var only] ? $" ({only.Name()})" : "";

    private static string PathOf(string table, ParseResult parsed) => ManagementClient.For(table, parsed.GetValue(ManagementClient.Router));

    private static EventRow Read(JsonElement row) => row.Deserialize(RowJson.Of<EventRow>())!;

    private static async Task<JsonElement[]> Get(ParseResult parsed, string path, CancellationToken cancellation) =>
        ManagementClient.Read<JsonElement[]>(await ManagementClient.Send(parsed, HttpMethod.Get, path, null, cancellation));

    /// <summary>It outlasts a restart or a failover, which is when it is wanted most.</summary>
    private static async Task Follow(ParseResult parsed, string path, JsonElement[] rows, CancellationToken cancellation)
    {
        HashSet<(string Router, long Id)> printed = [];
        HashSet<string> routers = [];
        var (newest, floor) = (0L, rows.Select(row => Read(row).Id).Where(id => id > 0).DefaultIfEmpty().Min());
        var isAway = false;
        while (!cancellation.IsCancellationRequested)
        {
            routers.UnionWith(rows.Select(json => Read(json).Router));
            foreach (var (json, row) in rows.Select(json => (json, Read(json))).Where(it => printed.Add((it.Item2.Router, it.Item2.Id))))
            {
                newest = Math.Max(newest, row.Id);
                if (parsed.GetValue(ManagementClient.Json))
                    await parsed.Terminal.Out.WriteLineAsync(json.GetRawText());
                else
                    Write(parsed.Terminal.Out, [row], namesRouters: routers.Count > 1);
            }

            await parsed.Terminal.Out.FlushAsync(CancellationToken.None);
            var after = Math.Max(floor, newest - Overlap);
            printed.RemoveWhere(known => known.Id < after);
            rows = [];
            try
            {
                await Task.Delay(Poll, cancellation);
                rows = await Get(parsed, ManagementClient.With(path, "after", after.ToString(CultureInfo.InvariantCulture)), cancellation);
                isAway = false;
            }
            catch (CommandException failure)
            {
                if (!isAway)
                    await parsed.Terminal.Error.WriteLineAsync($"{failure.Message} Waiting for it to come back.");
                isAway = true;
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // Ctrl-C is how following ends.
            }
        }
    }
}
