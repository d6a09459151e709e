namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>Says why a text is no YAML. The parser's own words are never passed on, since they may quote the text.</summary>
internal static class SyntaxErrors
{
    private static readonly (string Clue, string Message)[] Known =
    [
        ("escape", "a backslash in double quotes starts an escape, and this one is not valid. Use single quotes."),
        ("quoted", "a quote is not closed, or text follows it. Put the whole value in single quotes, and double each one within it."),
        ("flow mapping", "a `{` is not closed, or a `,` is missing. Mend it, and put a value that has any of `,[]{}` in single quotes."),
        ("flow sequence", "a `[` is not closed, or a `,` is missing. Mend it, and put a value that has any of `,[]{}` in single quotes."),
        ("cannot start any token", "no value can start with this character. Put the value in single quotes."),
    ];

    /// <summary>The parser takes a NUL for the end of the file, and would drop the rest without a word.</summary>
    public static bool CheckCharacters(string text, Report report)
    {
        var (line, column) = (1, 1);
        foreach (var c in text)
        {
            if ((char.IsControl(c) && c is not ('\n' or '\t')) || c is '\u2028' or '\u2029' or '\uFEFF')
            {
                report.Error(new(line, column), "an invisible control character stands here. Remove it; a binary secret takes `secret-hex`.");
                return false;
            }

            (line, column) = c == '\n' ? (line + 1, 1) : (line, column + 1);
        }

        return true;
    }

    public static void Explain(string text, Position at, string complaint, Report report)
    {
        if (FindWrongIndentation(text, at.Line) is { } indentation)
        {
            report.Error(indentation.At, $"this line is indented with {indentation.With}, which YAML forbids. Indent with ordinary spaces.");
            return;
        }

        var known = Array.Find(Known, entry => complaint.Contains(entry.Clue, StringComparison.OrdinalIgnoreCase)).Message;
        report.Error(at, known ?? "this is not valid YAML. Check the indentation, the brackets and the space after each `:`, "
            + "and put a value with punctuation in single quotes.");
    }

    /// <summary>The parser often blames the value that comes before the faulty line, so this looks from there on.</summary>
    private static (Position At, string With)? FindWrongIndentation(string text, int from)
    {
        var (number, seen) = (0, 0);
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (++number < from || line.TrimStart() is [] or ['#', ..])
                continue;
            var column = line.IndexOfAnyExcept(' ', '-');
            if (column >= 0 && char.IsWhiteSpace(line[column]))
                return (new(number, column + 1), line[column] == '\t' ? "a tab" : "a no-break space");
            if (++seen == 2)
                break;
        }

        return null;
    }
}
