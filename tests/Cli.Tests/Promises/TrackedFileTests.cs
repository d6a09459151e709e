using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using Pawl.Cli.Tests.Configuration;
using Pawl.Cli.Tests.Inspection;

namespace Pawl.Cli.Tests.Promises;

/// <summary>
/// What scripts and other releases depend on. A change shows in a tracked file, where a line may be added and none may go.
/// </summary>
public sealed partial class TrackedFileTests
{
    private const string UpdateVariable = "PAWL_UPDATE_TRACKED";

    [Fact]
    public async Task Every_command_argument_and_option_is_tracked() => await IsTracked("commands.txt", await Usage([]));

    [Fact]
    public async Task Every_field_of_the_edge_protocol_is_tracked()
    {
        var file = Transport.Wire.Proto.EdgeReflection.Descriptor;
        var fields = file.MessageTypes.SelectMany(message => message.Fields.InFieldNumberOrder())
            .Select(field =>
                $"{field.ContainingType.Name} {field.FieldNumber} {field.Name}: {(field.IsRepeated ? "repeated " : "")}{TypeOf(field)}");
        var values = file.EnumTypes.Concat(file.MessageTypes.SelectMany(message => message.EnumTypes)).SelectMany(type => type.Values)
            .Select(value => $"{value.EnumDescriptor.Name} {value.Number} {value.Name}");
        var methods = file.Services.SelectMany(service => service.Methods)
            .Select(method => $"{method.FullName}: {method.InputType.Name} -> {method.OutputType.Name}");

        await IsTracked("edge-protocol.txt", [.. methods, .. fields, .. values]);

        static string TypeOf(FieldDescriptor field) => field.FieldType switch
        {
            FieldType.Message => field.MessageType.Name,
            FieldType.Enum => field.EnumType.Name,
            var plain => plain.ToString(),
        };
    }

    private static async Task IsTracked(string name, List<string> lines)
    {
        var path = Repository.PathOf($"tests/Cli.Tests/Promises/{name}");
        var tracked = await File.ReadAllLinesAsync(path, TestContext.Current.CancellationToken);
        Assert.Empty(tracked.Except(lines));
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
            await File.WriteAllLinesAsync(path, tracked = [.. lines], TestContext.Current.CancellationToken);
        Assert.True(tracked.SequenceEqual(lines), $"{name} is out of date. Run `{UpdateVariable}=1 ./test Tracked`, and commit it.");
    }

    /// <summary>Walks the help, as a user would.</summary>
    private static async Task<List<string>> Usage(string[] command)
    {
        var (name, help) =
            (string.Join(' ', ["pawl", .. command]), (await Workspace.Run([.. command, "--help"])).Out.Split("\nCommands:\n"));
        List<string> lines = [name, .. Parameter().Matches(help[0]).Select(match => $"{name} {match.Groups[1].Value}")];
        foreach (Match subcommand in Subcommand().Matches(help.ElementAtOrDefault(1) ?? ""))
            lines.AddRange(await Usage([.. command, subcommand.Groups[1].Value]));
        return lines;
    }

    [GeneratedRegex(@"^  (?:-\w, )?((?:--|<)\S+(?: <\S+>)?(?: \(REQUIRED\))?)", RegexOptions.Multiline)]
    private static partial Regex Parameter();

    [GeneratedRegex(@"^  (?:[a-z-]+, )*([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex Subcommand();
}
