using System.Globalization;

namespace Pawl.Import.Yaml;

/// <summary>Something that comes from statements of the source, and that Pawl may turn out to refuse.</summary>
internal abstract class Part
{
    /// <summary>These count as carried over if the part is written. Empty for a default of the source.</summary>
    public List<Statement> Origins { get; } = [];

    public bool IsDropped { get; set; }
}

internal static class Parts
{
    public static T From<T>(this T part, params IEnumerable<Statement?> origins)
        where T : Part
    {
        part.Origins.AddRange(origins.OfType<Statement>());
        return part;
    }

    public static IEnumerable<T> Kept<T>(this IEnumerable<T> parts)
        where T : Part => parts.Where(part => !part.IsDropped);

    /// <summary>Makes the node stand for the part: an error in it drops the part, and writing it carries the part's origins.</summary>
    public static T For<T>(this T node, Part part)
        where T : Node
    {
        node.StandsFor = part;
        return node;
    }
}

/// <summary>A value of the file that is written.</summary>
internal abstract class Node : Part
{
    public Part? StandsFor { get; set; }

    public virtual IEnumerable<Node> Children => [];

    public static Node Of(object value) => value switch
    {
        Node node => node,
        bool flag => new Scalar(flag ? "true" : "false"),
        _ => new Scalar(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };

    /// <summary>On one line. Two nodes mean the same if this is the same.</summary>
    public override string ToString() => YamlText.Flow(this);
}

internal sealed class Scalar(string text) : Node
{
    public string Text => text;
}

internal sealed class Sequence(IEnumerable<Node> items) : Node
{
    public List<Node> Items { get; } = [.. items];

    public override IEnumerable<Node> Children => Items;

    /// <summary>One value stands by itself.</summary>
    public static Node OneOrMore<T>(IReadOnlyList<T> values)
        where T : notnull => values is [var only] ? Of(only) : new Sequence(values.Select(value => Of(value)));
}

internal sealed class Map : Node
{
    private readonly OrderedDictionary<string, Node> _entries = [];

    /// <summary>What to say beside a key.</summary>
    public Dictionary<string, string> Comments { get; } = [];

    /// <summary>It gets a line for each key, even if it would fit on one.</summary>
    public bool IsBlock { get; init; }

    public IEnumerable<(string Key, Node Value)> Entries => _entries.Where(it => !it.Value.IsDropped).Select(it => (it.Key, it.Value));

    public bool IsEmpty => !Entries.Any();

    public override IEnumerable<Node> Children => Entries.Select(entry => entry.Value);

    public Node? this[string key] => _entries.GetValueOrDefault(key) is { IsDropped: false } node ? node : null;

    public string? Text(string key) => (this[key] as Scalar)?.Text;

    public uint? Number(string key) => uint.TryParse(Text(key), CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>As in the source, the last value counts. The statements that it overrules share its fate. Null sets nothing.</summary>
    public Map Set(string key, object? value, params IEnumerable<Statement?> origins)
    {
        if (value is null)
            return this;
        var node = Of(value).From(origins);
        if (this[key] is { Origins: [var first, ..] } && node.Origins is [var last, ..] && first != last)
        {
            foreach (var overruled in this[key]!.Origins)
                last.Needs(overruled);
        }

        _entries[key] = node;
        return this;
    }

    /// <summary>A default of the source, which counts only if no statement has set the key.</summary>
    public Map Default(string key, object? value) => this[key] is null ? Set(key, value) : this;

    /// <summary>Sets a list or a map, unless it is empty.</summary>
    public Map SetAny(string key, Node value) => value.Children.Any() ? Set(key, value) : this;

    public Node? Remove(string key) => _entries.Remove(key, out var node) ? node : null;

    /// <summary>The map under a key, which is made if there is none.</summary>
    public Map Under(string key) => this[key] as Map ?? (Map)Set(key, new Map())[key]!;
}
