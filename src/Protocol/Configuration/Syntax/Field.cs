namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>
/// A YAML value with its position in the file. Reading it as a type that it does not have reports an error and gives null.
/// </summary>
/// <param name="label">What messages call it.</param>
/// <param name="at">Where its key stands.</param>
internal sealed class Field(Report report, string label, Position at, Node node)
{
    public Report Report => report;

    public string Label => label;

    public Position At => at;

    public Node Node => node;

    public void Error(string message) => report.Error(at, message);

    public void Warn(string message) => report.Warn(at, message);

    /// <summary>Points at the value, where <see cref="Error"/> points at the key.</summary>
    public void Reject(string message) => report.Error(node is ScalarNode { Text: not "" } ? node.At : at, message);

    public Section? Section(params string[] known) => Map() is { } entries ? new(this, entries, known) : null;

    /// <summary>The entries of a map whose keys the user chooses.</summary>
    public IReadOnlyList<(string Name, Field Field)>? Named(string entryLabel) =>
        Map()?.Select(entry => (entry.Key.Text, new Field(report, entryLabel, entry.Key.At, entry.Value))).ToList();

    public IReadOnlyList<Field>? Items(string itemLabel)
    {
        if (node is ListNode list)
            return [.. list.Items.Select(item => new Field(report, itemLabel, item.At, item))];
        if (node is ScalarNode { IsNull: true })
            return [];
        Reject($"{label} must be a list. Start each item with `- `.");
        return null;
    }

    /// <summary>The items of a list, or else the single value.</summary>
    public IReadOnlyList<Field> OneOrMore(string itemLabel) => node is ListNode ? Items(itemLabel)! : [this];

    /// <summary>The value as trimmed text. Null, with an error, if it is empty, a list or a map.</summary>
    public string? Text()
    {
        if (node is ScalarNode { IsNull: false } scalar && scalar.Text.Trim() is { Length: > 0 } text)
            return text;
        Reject(node is ScalarNode
            ? $"{label} has no value. Give it one, or remove it."
            : $"{label} takes a single value, not a list or a map. Check the indentation, or put the value in single quotes.");
        return null;
    }

    /// <param name="parse">Gives null for a text that it cannot read.</param>
    /// <param name="complaint">What follows the label in the error: the cause and the remedy.</param>
    public T? Parse<T>(Func<string, T?> parse, string complaint)
        where T : struct
    {
        if (Text() is not { } text)
            return null;
        var value = parse(text);
        if (value is null)
            Reject($"{label} {complaint}");
        return value;
    }

    private IReadOnlyList<(ScalarNode Key, Node Value)>? Map()
    {
        if (node is MapNode map)
            return map.Entries;
        if (node is ScalarNode { IsNull: true })
            return [];
        var detail = node is ListNode ? "with no `-` before it" : "with a space after the colon";
        Reject($"{label} must be a map. Write each entry as `name: value`, {detail}.");
        return null;
    }
}
