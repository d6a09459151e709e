using System.CommandLine;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Pawl.Cli.Configuration;
using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Management.WhatIf;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl what-if</c>.</summary>
internal static class WhatIfCommand
{
    /// <summary>What is done sooner than this shows no progress.</summary>
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(1);

    public static Command Create()
    {
        var cut = Many("--cut", "ROUTER,ROUTER", "The link between two routers fails. Routers go by their IDs or their names.");
        var down = Many("--down", "ROUTER", "A router is lost.");
        var cost = Many("--cost", "ROUTER,ROUTER=COST", "The first router gives its link to the second another cost.");
        var config = new Option<string>("--config") { Description = "This file is applied to the router.", HelpName = "FILE" };
        var points = new Option<bool>("--single-points") { Description = "List each link and router whose loss alone cuts something off." };
        var command = new Command("what-if", "Show the routes that would change on every router of this router's areas. Changes nothing.")
        {
            cut, down, cost, config, points, ManagementClient.State, ManagementClient.Router, ManagementClient.Json, Invocation.Wide,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var file = parsed.GetValue(config) is { } path ? ConfigurationFile.LoadRouter(path, parsed.Terminal.Error).ToSource() : null;
            var request =
                new WhatIfRequest(parsed.GetValue(cut), parsed.GetValue(down), parsed.GetValue(cost), file, parsed.GetValue(points));
            List<string> notes = [];
            var parts = Ask(parsed, request, notes, cancellation);
            var (output, isJson) = (parsed.Terminal.Out, parsed.GetValue(ManagementClient.Json));
            await ((request.SinglePoints, isJson) switch
            {
                (true, true) => WriteJson(output, parts.SelectMany(part => part.SinglePoints)),
                (true, false) => WhatIfText.SinglePoints.WriteAsync(output, parts.SelectMany(part => part.SinglePoints)),
                (false, true) => WriteJson(output, parts.SelectMany(part => part.Changes)),
                (false, false) => WhatIfText.WriteChanges(output, parts.SelectMany(part => part.Changes)),
            });
            foreach (var note in notes)
                await (isJson ? parsed.Terminal.Error : output).WriteLineAsync($"Note: {Printable.Text(note)}");
        });
        return command;
    }

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { Description = $"{description} May be given several times.", HelpName = value };

    private static Task WriteJson<T>(TextWriter output, IAsyncEnumerable<T> rows) =>
        JsonRows.Write(output, rows.Select(row => JsonSerializer.SerializeToElement(row, ManagementJson.Options)));

    /// <param name="notes">Gets those of each part.</param>
    private static async IAsyncEnumerable<WhatIfPart> Ask(
        ParseResult parsed, WhatIfRequest request, List<string> notes, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var clock = TimeProvider.System;
        var (progress, start) = (new ProgressLine(parsed.Terminal, clock), clock.GetTimestamp());
        var path = ManagementClient.For("what-if", parsed.GetValue(ManagementClient.Router));
        try
        {
            var type = ManagementJson.Of<WhatIfPart>();
            await foreach (var part in ManagementClient.Rows(parsed, path, ManagementClient.Body(request), type, cancellation))
            {
                notes.AddRange(part.Notes);
                if (clock.GetElapsedTime(start) > Brief)
                    progress.Show($"{part.Done} of {part.Total} {(request.SinglePoints ? "failures tried" : "routers done")}");
                yield return part;
            }
        }
        finally
        {
            progress.Clear();
        }
    }
}
