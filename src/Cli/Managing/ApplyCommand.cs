using System.CommandLine;
using System.Text;
using System.Text.Json;
using Pawl.Cli.Configuration;
using Pawl.Cli.Output;
using Pawl.Grains.Formats;
using Pawl.Management;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl apply</c>. Secret files and variables are read here, so a silo needs neither.</summary>
internal static class ApplyCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "A router file." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Only show what would change, and which adjacencies would drop." };
        var confirmWithin = new Option<string>("--confirm-within")
        {
            Description = "Undo the change unless `pawl confirm` follows within this time, such as 60s or 5m.",
            HelpName = "TIME",
        };
        var command = new Command("apply", "Create or change a router while it runs, all or nothing.")
        {
            config, dryRun, confirmWithin, ManagementClient.State, ManagementClient.Json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var seconds = parsed.GetValue(confirmWithin) is { } text ? Seconds(text) : (uint?)null;
            var source = ConfigurationFile.LoadRouter(parsed.GetRequiredValue(config), parsed.Terminal.Error).ToSource();
            var path = parsed.GetValue(dryRun) ? "apply?dry-run=true" : seconds is null ? "apply" : $"apply/trial?seconds={seconds}";
            var json = await ManagementClient.Send(parsed, HttpMethod.Post, path, ManagementClient.Body(source), cancellation);
            var lines = parsed.GetValue(ManagementClient.Json)
                ? [Encoding.UTF8.GetString(json)]
                : Describe(JsonSerializer.Deserialize<ApplyResult>(json, ManagementJson.Options)!);
            foreach (var line in lines)
                await parsed.Terminal.Out.WriteLineAsync(line);
        });
        return command;
    }

    private static uint Seconds(string text) => Literals.Seconds(text) is { } seconds and > 0 and <= Trial.MaxSeconds
        ? seconds
        : throw new CommandException(
            $"--confirm-within takes a time from 1s to 24h, such as 60s or 5m, and not `{Printable.Text(text)}`.", ExitStatus.Usage);

    private static IEnumerable<string> Describe(ApplyResult result) => result.ConfirmWithin is { } seconds
        ? Changes(result).Append($"Run `pawl confirm --router {result.Router}` within {seconds} s, or this is undone.")
        : Changes(result);

    private static IEnumerable<string> Changes(ApplyResult result)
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
