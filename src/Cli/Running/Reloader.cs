using Microsoft.Extensions.Logging;
using Pawl.Cli.Configuration;
using Pawl.Grains;
using Pawl.Management;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Standalone;

namespace Pawl.Cli.Running;

/// <summary>
/// Reads <c>pawl run</c>'s file again at each SIGHUP. A file that is refused leaves the router as it was, under an alarm.
/// </summary>
internal sealed class Reloader(string path, LocalCatalog catalog, Commands commands, SiloAlarms alarms, ILogger logger)
{
    public async Task Run(IAsyncEnumerable<bool> hangups)
    {
        catalog.Applied += () => alarms.Set(AlarmKind.ReloadFailed, null);
        await foreach (var _ in hangups)
        {
            if (await Reload() is not { } refusal)
                continue;

            // Cleared first, so that each refusal reaches the log.
            alarms.Set(AlarmKind.ReloadFailed, null);
            alarms.Set(
                AlarmKind.ReloadFailed, $"The reload was refused, and the old configuration runs on. {refusal.ReplaceLineEndings(" ")}");
        }
    }

    private async Task<string?> Reload()
    {
        // A reload that some tool sends as a matter of course must not count as the operator's confirmation.
        if (catalog.HasPendingChange)
            return "A change is pending. Run `pawl confirm`, or wait until it is undone, and reload again.";

        try
        {
            using var warnings = new StringWriter();
            var before = catalog.Source;
            var file = ConfigurationFile.Load(
                path,
                ConfigurationText.Read(path),
                ConfigurationReader.Read,
                warnings,
                reference => SecretWatch.ReadOrKeep(reference, path, before, out _));
            foreach (var line in warnings.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries))
                logger.Warn(line);
            await commands.Apply(file.ToSource(), dryRun: false);
            return null;
        }
        catch (Exception failure) when ((failure as CommandException ?? (Exception?)ManagementException.From(failure)) is { } known)
        {
            return known.Message;
        }
    }
}
