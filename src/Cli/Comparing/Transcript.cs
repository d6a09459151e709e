using System.Text.RegularExpressions;

namespace Pawl.Cli.Comparing;

/// <summary>Saved output: each command after a prompt such as <c>core-1# </c> or <c>bird&gt; </c>, and below it the answer.</summary>
internal sealed partial class Transcript
{
    private readonly Dictionary<string, string> _answers = [];

    public Transcript(string text)
    {
        var parts = Prompt().Split(text.TrimStart('\uFEFF').ReplaceLineEndings("\n"));
        for (var i = 1; i < parts.Length; i += 2)
            _answers[string.Join(' ', parts[i].Split(' ', StringSplitOptions.RemoveEmptyEntries))] = parts[i + 1];
    }

    public static string Entry(string command, string answer) => $"# {command}\n{answer}\n";

    /// <summary>A file need not say that one of FRR's two daemons is not running.</summary>
    public string Show(string command) => _answers.GetValueOrDefault(command) ?? (command is "show ip ospf" or "show ipv6 ospf6"
        ? ""
        : throw new InvalidDataException($"The saved output lacks `{command}`. Add it after a prompt, or make the file with --save."));

    [GeneratedRegex(@"^\S*[#>] *(show .*)$", RegexOptions.Multiline)]
    private static partial Regex Prompt();
}
