namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>Says why a text is no YAML. The parser's own words are never passed on, since they may quote the text.</summary>
internal static class SyntaxErrors
{
    private const string Unclosed =
        "a bracket is not closed, or a `,` is missing. Mend it, and put a value that has any of `,[]{}` in single quotes.";

    private const string Unknown = "this is not valid YAML. Check the indentation and the space after each `:`, "
        + "start a comment with `#`, and put a value with punctuation in single quotes.";

    private static readonly (string Clue, string Message)[] Known =
    [
        ("escape", "a backslash in double quotes starts an escape, and this one is not valid. Use single quotes."),
        ("quoted", "a quote is not closed, or text follows it. Put the whole value in single quotes, and double each one within it."),
        ("flow mapping", Unclosed),
        ("flow sequence", Unclosed),
        ("cannot start any token", "no value can start with this character. Put the value in single quotes."),
    ];

    /// <summary>The parser takes a NUL for the end of the file, and would drop the rest without a word.</summary>
    public static bool CheckCharacters(string text, Report report)
    {
        var line = 1;
        var column = 1;
        foreach (var c in text)
        {
            if ((char.IsControl(c) && c is not ('\n' or '\t')) || c is '\u2028' or '\u2029' or '\uFEFF')
            {
                report.Error(
                    new(line, column), "an invisible control character stands here. Remove it; a binary secret takes `secret-hex`.");
                return false;
            }

            (line, column) = c == '\n' ? (line + 1, 1) : (line, column + 1);
        }

        return true;
    }

    public static void Explain(string text, Position at, string complaint, Report report)
    {
        var lines = text.Split('\n');
        if (FindWrongIndentation(lines, at.Line, complaint) is { } indentation)
        {
            report.Error(indentation, "this line is indented with a tab, which YAML forbids. Indent with spaces.");
            return;
        }

        // A no-break space after a colon makes YAML read the key as text that runs on, so the parser blames a later line.
        var spaced = Array.FindLastIndex(lines, Math.Min(at.Line, lines.Length) - 1, each => each.Contains(":\u00A0"));
        if (spaced >= 0)
        {
            var place = new Position(spaced + 1, lines[spaced].IndexOf(":\u00A0", StringComparison.Ordinal) + 2);
            report.Error(place, "a no-break space follows this colon. Type an ordinary space in its place.");
            return;
        }

        var line = lines.ElementAtOrDefault(at.Line - 1) ?? "";
        report.Error(at, (line.TrimStart(), line.ElementAtOrDefault(at.Column - 1)) switch
        {
            (['`', '`', '`', ..], _) => "this is a Markdown fence. Remove it, and the one at the end.",
            (['*', ':' or ' ', ..], _) => "`*` starts an alias. Put a pattern that starts with it in quotes.",
            (_, '{' or '[') => Unclosed,
            _ => Array.Find(Known, entry => complaint.Contains(entry.Clue, StringComparison.OrdinalIgnoreCase)).Message ?? Unknown,
        });
    }

    /// <summary>
    /// Finds a tab in the indentation. The parser reports an earlier position for it, or none, so the search starts there and goes forward.
    /// </summary>
    private static Position? FindWrongIndentation(string[] lines, int from, string complaint)
    {
        var reach = complaint.Contains("tab", StringComparison.OrdinalIgnoreCase) ? lines.Length : 1;
        foreach (var (index, line) in lines.Index().Skip(from - 1).Take(reach))
        {
            var column = line.AsSpan().IndexOfAnyExcept(' ', '-');
            if (line.TrimStart() is [not '#', ..] && column >= 0 && line[column] == '\t')
                return new(index + 1, column + 1);
        }

        return null;
    }
}
