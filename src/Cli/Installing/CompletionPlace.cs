using System.CommandLine;
using System.CommandLine.Completions;

namespace Pawl.Cli.Installing;

internal enum PathKind
{
    None,
    Files,
    Folders,
}

/// <summary>What may be typed as a value.</summary>
internal sealed record CompletionValues(PathKind Paths, string[] Words)
{
    /// <param name="placeholder">What the help calls the value.</param>
    public static CompletionValues For(Symbol symbol, string? placeholder) => new(
        placeholder switch
        {
            "DIR" => PathKind.Folders,
            "FILE" or "CONFIG" or "CAPTURE" => PathKind.Files,
            _ => PathKind.None,
        },
        [.. symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label)]);
}

/// <param name="Value">Null for a switch.</param>
internal sealed record CompletionOption(string Name, string Description, CompletionValues? Value);

/// <summary>One command, and what may follow it.</summary>
/// <param name="Path">As in <c>pawl show routes</c>.</param>
/// <param name="Operand">Its subcommands, or else its argument.</param>
internal sealed record CompletionPlace(string Path, CompletionValues Operand, CompletionOption[] Options)
{
    public static List<CompletionPlace> Below(Command root) => [.. Walk(root, "pawl", [])];

    private static IEnumerable<CompletionPlace> Walk(Command command, string path, Option[] inherited)
    {
        Option[] options = [.. inherited, .. command.Options.Where(option => !option.Hidden)];
        var subcommands = command.Subcommands.Where(subcommand => !subcommand.Hidden).ToList();
        var operand = command.Arguments is [var argument, ..]
            ? CompletionValues.For(argument, argument.Name)
            : new(PathKind.None, [.. subcommands.Select(subcommand => subcommand.Name)]);
        return subcommands
            .SelectMany(subcommand => Walk(subcommand, $"{path} {subcommand.Name}", Array.FindAll(options, option => option.Recursive)))
            .Prepend(new(path, operand, [.. options.Select(option => new CompletionOption(
                option.Name, option.Description ?? "",
                option.Arity.MinimumNumberOfValues == 0 ? null : CompletionValues.For(option, option.HelpName)))]));
    }
}
