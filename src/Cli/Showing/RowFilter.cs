using System.CommandLine;
using Pawl.Cli.Output;

namespace Pawl.Cli.Showing;

/// <summary>An option or an argument that chooses rows of a table.</summary>
/// <param name="testFor">Makes the test for what was typed. It throws a <see cref="CommandException"/> if that makes no sense.</param>
internal sealed class RowFilter<TRow>(string name, string valueName, string description, Func<string, Func<TRow, bool>> testFor)
{
    private readonly Option<string[]> _option = new($"--{name}")
    {
        Description = $"{description} Give it again for more.",
        HelpName = valueName,
    };

    private readonly Argument<string[]> _argument = new(valueName) { Description = $"As --{name}.", Arity = ArgumentArity.ZeroOrMore };

    /// <summary>Its values may also follow the table's name, as in <c>show neighbor core-2</c>.</summary>
    public bool IsAlsoArgument { get; init; }

    public void AddTo(Command command)
    {
        command.Add(_option);
        if (IsAlsoArgument)
            command.Add(_argument);
    }

    /// <summary>A row passes if it matches any of the values. Null if none was given.</summary>
    public Func<TRow, bool>? Read(ParseResult parsed)
    {
        var words = IsAlsoArgument ? parsed.GetValue(_argument) ?? [] : [];

        // The parser takes a misspelt option for an argument, and that would quietly match nothing.
        if (Array.Find(words, word => word.StartsWith('-')) is { } stray)
            throw new CommandException($"There is no option {Printable.Text(stray)}. Add --help to see the usage.", ExitStatus.Usage);

        var tests = words.Concat(parsed.GetValue(_option) ?? []).Select(testFor).ToList();
        return tests.Count == 0 ? null : row => tests.Exists(test => test(row));
    }
}
