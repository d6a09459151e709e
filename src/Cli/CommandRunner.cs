using System.CommandLine;
using System.Net;
using Pawl.Edge.Linux;
using Pawl.Management;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Silo.Hosting;
using Pawl.Transport.Trust;

namespace Pawl.Cli;

/// <summary>Runs the command that was typed, and turns its failures into exit statuses.</summary>
internal static class CommandRunner
{
    public static async Task<int> Run(RootCommand root, string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        // Turns off response files, so that a file name may start with @.
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
                await terminal.Error.WriteLineAsync($"pawl: {error.Message}");
            await terminal.Error.WriteLineAsync($"{Suggestion(parsed)}Add --help to see the usage.");
            return ExitStatus.Usage;
        }

        try
        {
            return await parsed.InvokeAsync(new Invocation(terminal, parsed), cancellation);
        }
        catch (Exception failure) when (StatusOf(failure) is { } status)
        {
            await terminal.Error.WriteLineAsync(failure.Message);
            return status;
        }
    }

    /// <summary>Empty unless the first word that was not understood is close to a command or an option that could stand there.</summary>
    private static string Suggestion(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var inherited = command.Parents.OfType<Command>().SelectMany(parent => parent.Options).Where(option => option.Recursive);
        var names = command.Subcommands.Concat<Symbol>(command.Options).Concat(inherited).Select(symbol => symbol.Name);
        return parsed.UnmatchedTokens is [var word, ..] && Spelling.Nearest(word, names) is (var name, not Likeness.None)
            ? $"Did you mean `{name}`? "
            : "";
    }

    /// <summary>The exit status for an expected failure. Null for a bug in Pawl, which is thrown on with its stack trace.</summary>
    private static int? StatusOf(Exception failure) => failure switch
    {
        CommandException known => known.Status,
        CredentialsException or ManagementException { Status: HttpStatusCode.BadRequest } => ExitStatus.Usage,
        StartException or NetworkUnavailableException or ManagementException => ExitStatus.Failure,
        _ => null,
    };
}
