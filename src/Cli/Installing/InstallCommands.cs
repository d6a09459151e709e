using System.CommandLine;

namespace Pawl.Cli.Installing;

/// <summary><c>pawl completion</c> and <c>pawl schema</c>: files for shells and editors, always of the release that prints them.</summary>
internal static class InstallCommands
{
    public static Command Completion()
    {
        var shell = new Argument<string>("SHELL") { Description = "bash, zsh or fish." }.AcceptOnlyFromAmong("bash", "zsh", "fish");
        var command = new Command("completion", "Print a shell's completion script.") { shell };
        command.SetAction(parsed =>
        {
            var places = CompletionPlace.Below(parsed.RootCommandResult.Command);
            var script = parsed.GetRequiredValue(shell) switch
            {
                "bash" => CompletionScripts.Bash(places),
                "zsh" => CompletionScripts.Zsh(places),
                _ => CompletionScripts.Fish(places),
            };
            parsed.Terminal.Out.Write(script.ReplaceLineEndings("\n") + '\n');
        });
        return command;
    }

    public static Command Schema()
    {
        var command = new Command("schema", "Print the JSON Schema of router and lab files, for an editor.");
        command.SetAction(parsed =>
        {
            using var schema = new StreamReader(typeof(InstallCommands).Assembly.GetManifestResourceStream("pawl.schema.json")!);
            parsed.Terminal.Out.Write(schema.ReadToEnd());
        });
        return command;
    }
}
