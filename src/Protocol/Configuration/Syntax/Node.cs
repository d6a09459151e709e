namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>A place in a file. Line and column both count from 1.</summary>
internal readonly record struct Position(int Line, int Column)
{
    public static readonly Position Start = new(1, 1);
}

/// <summary>A piece of YAML with aliases and merges resolved. It is a class, because a record's ToString would print secrets.</summary>
internal abstract class Node(Position at)
{
    public Position At => at;
}

internal sealed class ScalarNode(Position at, string text, bool isPlain) : Node(at)
{
    /// <summary>As typed: <c>yes</c>, <c>null</c> and <c>0x10</c> mean something only to a setting that asks.</summary>
    public string Text => text;

    public bool IsPlain => isPlain;

    public bool IsNull => isPlain && text is "" or "~" or "null" or "Null" or "NULL";
}

internal sealed class ListNode(Position at, IReadOnlyList<Node> items, int? indent) : Node(at)
{
    public IReadOnlyList<Node> Items => items;

    /// <summary>The spaces before each <c>-</c>; null if it is written in <c>[ ]</c>.</summary>
    public int? Indent => indent;
}

internal sealed class MapNode(Position at, IReadOnlyList<(ScalarNode Key, Node Value)> entries) : Node(at)
{
    public IReadOnlyList<(ScalarNode Key, Node Value)> Entries => entries;

    public Node? Find(string key) => entries.FirstOrDefault(entry => entry.Key.Text == key).Value;
}
