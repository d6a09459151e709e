using System.CommandLine;
using System.Net;
using Pawl.Cli.Certificates;
using Pawl.Cli.Cluster;
using Pawl.Cli.Configuration;
using Pawl.Cli.Inspection;
using Pawl.Cli.Installing;
using Pawl.Cli.Keys;
using Pawl.Cli.Lab;
using Pawl.Cli.Managing;
using Pawl.Cli.Running;
using Pawl.Edge.Linux;
using Pawl.Interfaces.Trust;
using Pawl.Silo.Hosting;
using Pawl.Silo.Management;

namespace Pawl.Cli;

/// <summary>The tree of commands, and how their failures become exit statuses.</summary>
internal static class CommandLine
{
    public static async Task<int> Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("An OSPFv2 router with replay-proof authentication.");
        foreach (var command in Commands(terminal))
            root.Add(command);

        // A file name that starts with @ is a file name.
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
                await terminal.Error.WriteLineAsync($"pawl: {error.Message}");
            await terminal.Error.WriteLineAsync("Add --help to see the usage.");
            return ExitStatus.Usage;
        }

        try
        {
            // The commands that run until stopped handle signals themselves.
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception failure) when (StatusOf(failure) is { } status)
        {
            await terminal.Error.WriteLineAsync(failure.Message);
            return status;
        }
    }

    /// <summary>Null for a fault in Pawl, which keeps its stack trace.</summary>
    private static int? StatusOf(Exception failure) => failure switch
    {
        CommandException known => known.Status,
        CredentialsException or ManagementException { Status: HttpStatusCode.BadRequest } => ExitStatus.Usage,
        StartException or NetworkUnavailableException or ManagementException => ExitStatus.Failure,
        _ => null,
    };

    private static IEnumerable<Command> Commands(Terminal terminal)
    {
        yield return LabCommand.Create(terminal);
        yield return RunCommand.Create(terminal);
        yield return CheckCommand.Create(terminal);
        yield return ApplyCommand.Create(terminal);
        yield return ShowCommand.Create(terminal);
        yield return ClearCommand.Create(terminal);
        yield return RoutingCommands.Announce(terminal);
        yield return RoutingCommands.Withdraw(terminal);
        yield return RoutingCommands.Drain(terminal);
        yield return SiloCommand.Create();
        yield return EdgeCommand.Create();
        yield return DeleteCommand.Create(terminal);
        yield return InspectCommand.Create(terminal);
        yield return KeysCommand.Create(terminal);
        yield return CertsCommand.Create(terminal);
        yield return InstallCommands.Schema(terminal);
        yield return InstallCommands.Completion(terminal);
    }
}
