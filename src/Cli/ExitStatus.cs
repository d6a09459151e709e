namespace Pawl.Cli;

internal static class ExitStatus
{
    public const int Success = 0;
    public const int Failure = 1;

    /// <summary>Wrong usage or configuration.</summary>
    public const int Usage = 2;

    /// <summary>
    /// Asks <c>Program</c> to restart the process with exec. It is never a real exit status: if exec fails, that is <see cref="Failure"/>.
    /// </summary>
    public const int StartAgain = -1;
}

/// <summary>Ends a command with a message for standard error, and no stack trace.</summary>
internal sealed class CommandException(string message, int status = ExitStatus.Failure) : Exception(message)
{
    public int Status => status;
}
