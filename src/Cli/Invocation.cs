using System.CommandLine;

namespace Pawl.Cli;

/// <summary>Carries the terminal to a command's action.</summary>
internal sealed class Invocation : InvocationConfiguration
{
    public Invocation(Terminal terminal)
    {
        Terminal = terminal;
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
