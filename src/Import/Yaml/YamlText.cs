using System.Globalization;
using System.Text;
using Pawl.Protocol.Configuration;

namespace Pawl.Import.Yaml;

/// <summary>
/// Lays nodes out as a person would. YamlDotNet's emitter cannot choose a style by width, nor say which line a node is on.
/// </summary>
/// <param name="width">What fits in so many columns goes on one line. With 0, each value has a line of its own.</param>
internal sealed class YamlText(int width)
{
    private readonly StringBuilder _text = new();
    private readonly List<Node> _path = [];

    /// <summary>For each line, the nodes from the root down to the one that is on it.</summary>
    public List<Node[]> Lines { get; } = [];

    public static string Flow(Node node) => node switch
    {
        Scalar scalar => Quoted(scalar.Text),
        Map map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{Quoted(entry.Key)}: {Flow(entry.Value)}"))}}}",
        _ => $"[{string.Join(", ", node.Children.Select(Flow))}]",
    };

    /// <summary>No character of the text can end the comment, or hide in it.</summary>
    public static string Comment(string text) => $"# {string.Concat(text.Select(c => IsVisible(c) ? c : '?'))}".TrimEnd();

    public string Write(Map root)
    {
        _path.Add(root);
        WriteEntries(root, "", "");
        return _text.ToString();
    }

    private static bool IsVisible(char c) => char.GetUnicodeCategory(c) is not (UnicodeCategory.Control or UnicodeCategory.Format
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.Surrogate
        or UnicodeCategory.OtherNotAssigned or UnicodeCategory.PrivateUse);

    private static string Quoted(string text)
    {
        var isPlain = text is [var first, ..] and [.., not ' '] && char.IsAsciiLetterOrDigit(first)
            && text.All(c => char.IsAsciiLetterOrDigit(c) || " ._/*+-()".Contains(c))
            && !text.Equals("null", StringComparison.OrdinalIgnoreCase);
        return isPlain ? text : $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";
    }

    private static string Escaped(Rune rune) => rune.Value switch
    {
        '"' or '\\' => $"\\{rune}",
        > char.MaxValue => $"\\U{rune.Value:x8}",
        _ => IsVisible((char)rune.Value) ? rune.ToString() : $"\\u{rune.Value:x4}",
    };

    private static bool WantsLines(Node node) => node is Map { IsBlock: true } or Map { Comments.Count: > 0 }
        || (node is Sequence { Items: [Map, _, ..] }) || node.Children.Any(WantsLines);

    private string? OnOneLine(Node node, int used) => node is Scalar || !node.Children.Any() ? Flow(node)
        : width > 0 && !WantsLines(node) && Flow(node) is var flow && used + flow.Length <= width ? flow
        : null;

    private void WriteEntries(Map map, string firstIndent, string indent)
    {
        var previous = "";
        foreach (var (index, (key, value)) in map.Entries.Index())
        {
            var start = $"{(index == 0 ? firstIndent : indent)}{Quoted(key)}:";
            var flow = OnOneLine(value, start.Length + 1);
            var line = flow is null ? start : $"{start} {flow}";
            _path.Add(value);
            if (width > 0 && indent == "" && (key is "areas" or "key-chains" || previous is "areas" or "key-chains"))
                WriteLine("");
            previous = key;
            WriteLine(width > 0 && map.Comments.TryGetValue(key, out var comment) ? $"{line,-33}  {Comment(comment)}" : line);
            if (flow is null)
                WriteBlock(value, indent + "  ");
            _path.RemoveAt(_path.Count - 1);
        }
    }

    private void WriteBlock(Node node, string indent)
    {
        if (node is Map map)
        {
            WriteEntries(map, indent, indent);
            return;
        }

        foreach (var item in node.Children)
        {
            _path.Add(item);
            if (OnOneLine(item, indent.Length + 2) is null && item is Map entries)
                WriteEntries(entries, $"{indent}- ", $"{indent}  ");
            else
                WriteLine($"{indent}- {Flow(item)}");
            _path.RemoveAt(_path.Count - 1);
        }
    }

    private void WriteLine(string line)
    {
        _text.Append(line).Append('\n');
        Lines.Add([.. _path]);
        ImportLimits.Check(_text.Length, ConfigurationLimits.FileSize, "characters once it is written out");
    }
}
