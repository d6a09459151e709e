using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>Builds the tree of a YAML document from the parser's events, within <see cref="ConfigurationLimits"/>.</summary>
internal sealed class DocumentParser
{
    private const string QuoteIt = "If this is a secret, put it in single quotes.";

    private readonly string _text;
    private readonly Parser _events;
    private readonly Report _report;
    private readonly Dictionary<AnchorName, (Node Node, int Size, int Height)> _anchors = [];
    private Position _at = Position.Start;
    private int _nodes;
    private int _deepest;

    private DocumentParser(string text, Report report)
    {
        _text = text;
        _events = new(new StringReader(text));
        _report = report;
    }

    /// <summary>Null, with an error in the report, if the text is no YAML or holds no settings.</summary>
    public static Field? Parse(string text, Report report)
    {
        if (text.Length > ConfigurationLimits.FileSize)
        {
            report.Error(Position.Start, $"the file is larger than {ConfigurationLimits.FileSize >> 20} MiB. Check the path.");
            return null;
        }

        text = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        if (!SyntaxErrors.CheckCharacters(text, report))
            return null;

        var parser = new DocumentParser(text, report);
        try
        {
            return new Field(report, "the file", Position.Start, parser.ReadStream());
        }
        catch (RefusedException refused)
        {
            report.Error(parser._at, refused.Message);
        }
        catch (YamlException failure)
        {
            SyntaxErrors.Explain(text, failure.Start.Index == 0 ? parser._at : PositionOf(failure.Start), failure.Message, report);
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException or OverflowException or FormatException)
        {
            // YamlDotNet's scanner throws these, with no position, on some unclosed brackets and wrong escapes.
            SyntaxErrors.Explain(text, parser._at, "", report);
        }

        return null;
    }

    private static Position PositionOf(Mark mark) => new((int)Math.Max(mark.Line, 1), (int)Math.Max(mark.Column, 1));

    private static bool IsBlank(Node node) => node is ScalarNode { IsPlain: true, Text: "" };

    /// <summary>The event starts at the anchor if there is one, but always ends on the line of the first <c>-</c>.</summary>
    private int IndentOf(SequenceStart list)
    {
        var before = _text.AsSpan(0, (int)Math.Min(list.End.Index, _text.Length));
        return _text.AsSpan(before.LastIndexOf('\n') + 1).IndexOfAnyExcept(' ');
    }

    private Node ReadStream()
    {
        Node? document = null;
        _events.Consume<StreamStart>();
        while (_events.TryConsume<DocumentStart>(out _))
        {
            var node = ReadNode(1);
            _events.Consume<DocumentEnd>();
            if (IsBlank(node))
                continue;
            _at = node.At;
            document = document is null ? node : throw new RefusedException("a second document starts here. Give it a file of its own.");
        }

        _at = Position.Start;
        return document ?? throw new RefusedException("the file holds no settings. Start from the example in docs/configuration.md.");
    }

    private Node ReadNode(int depth)
    {
        var next = _events.Consume<ParsingEvent>();
        var at = _at = PositionOf(next.Start);
        if (next is AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value, out var target))
                throw new RefusedException($"`*` starts an alias, and no finished anchor above has its name. {QuoteIt}");
            Count(target.Size, depth + target.Height);
            return target.Node;
        }

        var start = next as NodeEvent ?? throw new InvalidOperationException();
        if (!start.Tag.IsEmpty && start.Tag.Value is not ("tag:yaml.org,2002:str" or "tag:yaml.org,2002:int" or "tag:yaml.org,2002:bool"
            or "tag:yaml.org,2002:timestamp" or "tag:yaml.org,2002:map" or "tag:yaml.org,2002:seq" or "tag:yaml.org,2002:merge"))
            throw new RefusedException($"`!` starts a YAML tag, which has no meaning here. {QuoteIt}");

        var nodesBefore = _nodes;
        var deepestBefore = _deepest;
        _deepest = 0;
        Count(1, depth);
        Node node = start switch
        {
            Scalar { Value.Length: > ConfigurationLimits.ValueLength } => throw new RefusedException(
                $"this value is longer than {ConfigurationLimits.ValueLength} characters. Check for a missing quote."),
            Scalar scalar => new ScalarNode(at, scalar.Value, scalar.Style == ScalarStyle.Plain),
            SequenceStart list => ReadList(at, list.Style == SequenceStyle.Flow ? null : IndentOf(list), depth),
            _ => ReadMap(at, start is MappingStart { Style: MappingStyle.Flow }, depth),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = (node, _nodes - nodesBefore, _deepest - depth);
        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private void Count(int nodes, int depth)
    {
        _nodes += nodes;
        _deepest = Math.Max(_deepest, depth);
        if (depth > ConfigurationLimits.Depth)
        {
            throw new RefusedException(
                $"this is nested more than {ConfigurationLimits.Depth} deep. Check the brackets and the indentation.");
        }

        if (_nodes > ConfigurationLimits.Nodes)
        {
            throw new RefusedException(
                $"the file has more than {ConfigurationLimits.Nodes} keys and values, counting aliases. Use patterns and inheritance.");
        }
    }

    private ListNode ReadList(Position at, int? indent, int depth)
    {
        List<Node> items = [];
        while (!_events.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new(at, items, indent);
    }

    private MapNode ReadMap(Position at, bool isFlow, int depth)
    {
        List<(ScalarNode Key, Node Value)> entries = [];
        List<Node> merged = [];
        Dictionary<string, Position> seen = [];
        var afterSecret = false;
        while (!_events.TryConsume<MappingEnd>(out _))
        {
            var name = ReadNode(depth + 1);
            var value = ReadNode(depth + 1);
            if (name is not ScalarNode key)
            {
                _report.Error(name.At, $"a key must be a single word, not a list or a map. {QuoteIt}");
            }
            else if (isFlow && key.IsPlain && key.Text.Contains(':') && IsBlank(value))
            {
                _report.Error(key.At, "this entry has no value. Put a space after the colon.");
                afterSecret = true;
            }
            else if (isFlow && afterSecret && IsBlank(value))
            {
                _report.Error(
                    key.At, "this entry has no value. A comma ends a value within { }, so put a secret that has one in single quotes.");
            }
            else if (!seen.TryAdd(key.Text, key.At))
            {
                _report.Error(key.At, $"duplicate key: it is also on line {seen[key.Text].Line}. Remove one of the two.");
            }
            else if (key is { IsPlain: true, Text: "<<" })
            {
                merged.AddRange(value is ListNode list ? list.Items : [value]);
            }
            else
            {
                entries.Add((key, value));
                afterSecret |= Spelling.SuggestsSecret(key.Text);
            }
        }

        // yaml.org/type/merge: the map's own keys win, then those of the earlier source.
        foreach (var source in merged)
        {
            if (source is MapNode map)
                entries.AddRange(map.Entries.Where(entry => seen.TryAdd(entry.Key.Text, entry.Key.At)));
            else
                _report.Error(source.At, "`<<` merges only maps. Give it an alias of a map, or a list of them.");
        }

        return new(at, entries);
    }

    private sealed class RefusedException(string message) : Exception(message);
}
