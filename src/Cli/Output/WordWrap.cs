namespace Pawl.Cli.Output;

internal static class WordWrap
{
    /// <summary>Breaks a line at spaces, and inside a word only if that is too long.</summary>
    /// <param name="isList">Break after a comma where there is one, so that each item stays on one line.</param>
    public static List<string> Lines(string text, int width, bool isList = false)
    {
        width = Math.Max(width, 2);
        List<string> lines = [];
        var rest = text.AsSpan();
        while (rest.Length > width)
        {
            var room = rest[..(width + 1)];
            var end = isList && room.LastIndexOf(", ") is > 0 and var comma ? comma + 1 : room.LastIndexOf(' ');
            if (end <= 0)
                end = char.IsLowSurrogate(rest[width]) ? width - 1 : width;
            lines.Add(rest[..end].TrimEnd().ToString());
            rest = rest[end..].TrimStart(' ');
        }

        if (rest.Length > 0 || lines.Count == 0)
            lines.Add(rest.ToString());
        return lines;
    }

    /// <summary>With a head before the first line, and as many spaces before each other.</summary>
    /// <param name="width">Of the whole. Null leaves it one line.</param>
    public static IEnumerable<string> Hanging(string head, string text, int? width) => width is { } columns
        ? Lines(text, columns - head.Length).Select((line, index) => (index == 0 ? head : new string(' ', head.Length)) + line)
        : [head + text];
}
