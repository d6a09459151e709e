using System.CommandLine;

namespace Pawl.Cli;

/// <summary><c>--state</c>, with the default that lets a process and the commands that manage it find each other.</summary>
internal static class StateOption
{
    public const string Variable = "PAWL_STATE";
    private const string UsualFolder = "/var/lib/pawl";

    public static Option<string> Create(string description) => new("--state")
    {
        Description = $"{description} {Variable} sets the default.",
        HelpName = "DIR",
        Recursive = true,
        DefaultValueFactory = _ => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } folder ? folder : UsualFolder,
    };
}
