using System.CommandLine;
using Pawl.Cli.Certificates;
using Pawl.Cli.Configuration;
using Pawl.Cli.Inspection;
using Pawl.Cli.Keys;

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
        catch (CommandException failure)
        {
            await terminal.Error.WriteLineAsync(failure.Message);
            return failure.Status;
        }
    }

    private static IEnumerable<Command> Commands(Terminal terminal)
    {
        yield return CheckCommand.Create(terminal);
        yield return InspectCommand.Create(terminal);
        yield return KeysCommand.Create(terminal);
        yield return CertsCommand.Create(terminal);
    }
}
