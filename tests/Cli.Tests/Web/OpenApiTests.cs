using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Pawl.Cli.Tests.Configuration;
using Pawl.Cli.Tests.Inspection;
using Pawl.Protocol.Alarms;

namespace Pawl.Cli.Tests.Web;

public sealed partial class OpenApiTests
{
    private const string UpdateVariable = "PAWL_UPDATE_OPENAPI";

    private static readonly string Tracked = Repository.PathOf("docs/openapi.json");

    [Fact]
    public async Task The_tracked_document_is_what_the_routes_say()
    {
        var generated = await OpenApiDescription.Generate();
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
            await File.WriteAllTextAsync(Tracked, generated, TestContext.Current.CancellationToken);
        Assert.True(
            generated == await File.ReadAllTextAsync(Tracked, TestContext.Current.CancellationToken),
            $"The API has changed. If that is meant, run `{UpdateVariable}=1 ./test OpenApi` and commit docs/openapi.json.");
    }

    [Fact]
    public async Task Every_command_that_talks_to_a_running_router_has_an_operation()
    {
        var summaries = JsonNode.Parse(await OpenApiDescription.Generate())!["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject(), (_, operation) => (string?)operation.Value!["summary"])
            .ToList();
        Assert.DoesNotContain(null, summaries);
        Assert.Equal(
            (await Managing([])).Order(), summaries.Where(summary => summary!.StartsWith("pawl ", StringComparison.Ordinal)).Order());
    }

    [Fact]
    public void Every_alarm_has_a_remedy_in_the_manual()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/alarms.md"));
        Assert.All(Enum.GetValues<AlarmKind>(), kind => Assert.Matches($@"(?m)^\| `{kind.Name()}` \|( [^|]{{10,}} \|){{3}}$", manual));
    }

    /// <summary>Walks the help, as a user would.</summary>
    private static async Task<List<string>> Managing(string[] command)
    {
        var help = (await Workspace.Run([.. command, "--help"])).Out;
        if (help.Split("\nCommands:\n") is not [_, var list])
            return help.Contains("The state folder of `pawl run`") ? [$"pawl {string.Join(' ', command)}"] : [];

        List<string> found = command is ["show"] ? ["pawl show"] : [];
        foreach (var name in Subcommand().Matches(list).Select(match => match.Groups[1].Value))
            found.AddRange(await Managing([.. command, name]));
        return found;
    }

    [GeneratedRegex(@"^  (?:[a-z-]+, )*([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex Subcommand();
}
