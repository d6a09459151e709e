using System.CommandLine;
using Pawl.Cli.Output;

namespace Pawl.Cli;

/// <summary>Carries the terminal to a command's action.</summary>
internal sealed class Invocation : InvocationConfiguration
{
    public static readonly Option<bool> Wide = new("--wide")
    {
        Description = "Print every column, and a row to a line, also where the terminal is too narrow.",
        Recursive = true,
    };

    public Invocation(Terminal terminal, ParseResult parsed)
    {
        Terminal = terminal.Out is Screen screen && parsed.GetValue(Wide) ? terminal with { Out = screen.Unfitted } : terminal;
        Output = terminal.Out;
        Error = terminal.Error;

        // The commands that run until stopped handle signals themselves.
        EnableDefaultExceptionHandler = false;
        ProcessTerminationTimeout = null;
    }

    public Terminal Terminal { get; }
}

internal static class Invocations
{
    extension(ParseResult parsed)
    {
        public Terminal Terminal => ((Invocation)parsed.InvocationConfiguration).Terminal;
    }
}
