using System.CommandLine;
using System.Text;
using Pawl.Cli.Configuration;
using Pawl.Cli.Output;
using Pawl.Management;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl apply</c>. Secret files and variables are read here, so a silo needs neither.</summary>
internal static class ApplyCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "A router file." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Only show what would change, and which adjacencies would drop." };
        var command = new Command("apply", "Create or change a router while it runs, all or nothing.")
        {
            config, dryRun, ManagementClient.State, ManagementClient.Json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var source = ConfigurationFile.LoadRouter(parsed.GetRequiredValue(config), parsed.Terminal.Error).ToSource();
            var path = parsed.GetValue(dryRun) ? "apply?dry-run=true" : "apply";
            var json = await ManagementClient.Send(parsed, HttpMethod.Post, path, source, cancellation);
            var lines = parsed.GetValue(ManagementClient.Json)
                ? [Encoding.UTF8.GetString(json)]
                : Describe(ManagementClient.Read<ApplyResult>(json));
            foreach (var line in lines)
                await parsed.Terminal.Out.WriteLineAsync(line);
        });
        return command;
    }

    private static IEnumerable<string> Describe(ApplyResult result)
    {
        yield return result switch
        {
            { Created: true } => $"{(result.DryRun ? "Would create" : "Created")} router {result.Router}.",
            { Changes.Count: 0 } => $"Router {result.Router} is unchanged.",
            _ => $"{(result.DryRun ? "Would change" : "Changed")} router {result.Router}:",
        };
        foreach (var change in result.Changes)
            yield return $"  {Printable.Text(change)}";
        if (result.Changes.Count == 0)
            yield break;

        yield return result.Drops.Count == 0
            ? "No adjacency is affected."
            : $"These adjacencies {(result.DryRun ? "would" : "will")} drop:";
        foreach (var drop in result.Drops)
            yield return Printable.Text(
                $"  {drop.RouterId} at {drop.Address} on {drop.Interface}{(drop.Certain ? ":" : ",")} {drop.Reason}");
    }
}
