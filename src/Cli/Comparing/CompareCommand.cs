using System.CommandLine;
using System.Text.Json;
using Pawl.Cli.Configuration;
using Pawl.Cli.Managing;
using Pawl.Edge.Linux.Takeover;
using Pawl.Management;
using Pawl.Protocol.Comparing;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Cli.Comparing;

internal enum Daemon
{
    Frr,
    Bird,
}

/// <summary><c>pawl compare</c>. It only reads: the host's links and routes, and the answers to <c>show</c> commands.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "A router file." };
        var with = new Option<string>("--with") { Description = "The daemon that runs on this host.", Required = true };
        with.AcceptOnlyFromAmong("frr", "bird");
        var socket = new Option<string>("--socket") { Description = "FRR's folder of vty sockets, or BIRD's socket.", HelpName = "PATH" };
        var save = new Option<string>("--save") { Description = "Also write the daemon's answers to a new file.", HelpName = "FILE" };
        var saved = new Option<string>("--saved") { Description = "Read its answers from this file instead.", HelpName = "FILE" };
        var all = new Option<bool>("--all") { Description = "Also list what agrees." };
        var command = new Command("compare", "Show what Pawl would advertise and install, beside what FRR or BIRD does on this host.")
        {
            config, with, socket, save, saved, all, ManagementClient.Json,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(saved) is not null && (parsed.GetValue(save) ?? parsed.GetValue(socket)) is not null)
                throw new CommandException("--saved asks no daemon. Leave out --save and --socket.", ExitStatus.Usage);
            var configuration = ConfigurationFile.LoadRouter(parsed.GetRequiredValue(config), parsed.Terminal.Error).Value;
            if (!OperatingSystem.IsLinux() || configuration.Edges().Any(edge => edge != EdgeName.Default))
                throw new CommandException("Run this on the old router's Linux host, with a file that names no edge.", ExitStatus.Usage);

            var daemon = parsed.GetRequiredValue(with) == "frr" ? Daemon.Frr : Daemon.Bird;
            var report = Compare(
                configuration, links => Read(daemon, links, parsed.GetValue(socket), parsed.GetValue(save), parsed.GetValue(saved)));
            if (parsed.GetValue(ManagementClient.Json))
                parsed.Terminal.Out.WriteLine(JsonSerializer.Serialize(report, ManagementJson.Options));
            else
                report.Write(parsed.Terminal.Out, daemon.ToString().ToUpperInvariant(), parsed.GetValue(all));
            return report.Agrees ? ExitStatus.Success : ExitStatus.Failure;
        });
        return command;
    }

    private static List<OldRouter> Read(Daemon daemon, ValueList<Link> links, string? socket, string? save, string? saved)
    {
        var shell = new DaemonShell(daemon, socket);
        ShowCommands show = saved is null ? shell.Show : new Transcript(File.ReadAllText(saved)).Show;
        try
        {
            return (daemon == Daemon.Frr ? FrrReader.Read(show) : BirdReader.Read(show, links)) is [_, ..] instances
                ? instances
                : throw new InvalidDataException("The daemon shows no OSPF instance that is up. Check --with, and that OSPF runs.");
        }
        finally
        {
            // Also after a failure, when the answers are needed most.
            if (save is not null && shell.Transcript.Length > 0)
            {
                using var file = new StreamWriter(new FileStream(save, FileMode.CreateNew));
                file.Write(shell.Transcript);
            }
        }
    }

    private static ComparisonReport Compare(RouterConfiguration configuration, Func<ValueList<Link>, List<OldRouter>> read)
    {
        try
        {
            var links = HostTable.Links();
            var olds = read(links);
            return ComparisonReport.Of(configuration, olds, old =>
            {
                var table = configuration.For(old.Protocol).Kernel.Table;
                var family = old.Protocol.Family;
                var offered = HostTable.Redistributable(table, family, (prefix, protocol) => !Comparison.IsOf(old, prefix, protocol));
                return new(links, HostTable.Routes(table, family, links), offered);
            });
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"Nothing was compared. {Output.Printable.Text(failure.Message)}", ExitStatus.Usage);
        }
    }
}
