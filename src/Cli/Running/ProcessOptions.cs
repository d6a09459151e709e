using System.CommandLine;
using System.Globalization;
using Pawl.Edge.Resuming;
using Pawl.Edge.Witnessing;
using Pawl.Silo.Hosting;

namespace Pawl.Cli.Running;

/// <summary>What the commands that run until they are stopped have in common.</summary>
internal static class ProcessOptions
{
    private const string FirstCounterVariable = "PAWL_FIRST_COUNTER";

    public static readonly Option<string> State =
        StateOption.Create("This process's own folder. It is made if it does not exist, and must be kept.");

    public static uint FirstCounter() => Environment.GetEnvironmentVariable(FirstCounterVariable) switch
    {
        null or "" => 0,
        var text when uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var counter) => counter,
        _ => throw new CommandException($"{FirstCounterVariable} must be a number from 0 to {uint.MaxValue}.", ExitStatus.Usage),
    };

    public static ResumeFolder OpenResumeFolder(StateFolder folder)
    {
        try
        {
            return ResumeFolder.Open(folder.Path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw StateFolder.Unwritable(folder.Path, failure);
        }
    }

    public static Witness OpenWitness(StateFolder folder)
    {
        try
        {
            return Witness.Open(folder.Path);
        }
        catch (InvalidDataException damage)
        {
            throw new StartException(damage.Message, damage);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw StateFolder.Unwritable(folder.Path, failure);
        }
    }
}
