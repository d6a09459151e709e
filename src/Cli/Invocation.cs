using System.CommandLine;

namespace Pawl.Cli;

/// <summary>Carries the terminal to a command's action.</summary>
internal sealed class Invocation : InvocationConfiguration
{
    public Invocation(Terminal terminal)
    {
        (Terminal, Output, Error) = (terminal, terminal.Out, terminal.Error);

        // The commands that run until stopped handle signals themselves.
        (EnableDefaultExceptionHandler, ProcessTerminationTimeout) = (false, null);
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
