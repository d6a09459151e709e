using System.Globalization;
using System.Text.Json.Nodes;
using Pawl.Protocol.Configuration.Syntax;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Pawl.Protocol.Configuration;

/// <summary>
/// A router's file, fit to be shown. Comments are gone, since one may hold a former secret, and aliases are spelled out. A secret that
/// stood in the file has no value, so that applying the result fails rather than setting another secret.
/// </summary>
public sealed record ShownConfiguration(string Path, string Yaml, string Json)
{
    private static readonly string[] SecretValues = ["secret", "secret-hex", "password", "password-hex"];

    /// <param name="text">A valid router file, or a valid lab file.</param>
    /// <param name="router">Of a lab, only this router is shown, with what it inherits.</param>
    public static ShownConfiguration Of(string path, string text, string router)
    {
        var root = DocumentParser.Parse(text, new(path)) ?? throw new ArgumentException("It is no valid file.", nameof(text));
        var hidden = SecretsIn(root.Node).ToHashSet();
        var shown = LabReader.IsLab(root) ? PartOf((MapNode)root.Node, router) : root.Node;

        using var yaml = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(yaml);
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, shown, hidden);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        return new(path, yaml.ToString(), ToJson(shown, hidden)!.ToJsonString());
    }

    /// <summary>The nodes themselves, so that an alias of a secret is hidden wherever it stands.</summary>
    private static IEnumerable<Node> SecretsIn(Node node) => node switch
    {
        MapNode map => map.Entries.SelectMany(entry =>
            entry.Value is ScalarNode && SecretValues.Contains(entry.Key.Text) ? [entry.Value] : SecretsIn(entry.Value)),
        ListNode list => list.Items.SelectMany(SecretsIn),
        _ => [],
    };

    private static MapNode PartOf(MapNode lab, string router) => new(lab.At,
    [
        .. from entry in lab.Entries
           where entry.Key.Text != "links"
           select entry is ({ Text: "routers" }, MapNode routers)
               ? (entry.Key, new MapNode(routers.At, [.. routers.Entries.Where(named => named.Key.Text == router)]))
               : entry,
    ]);

    private static void Emit(Emitter emitter, Node node, HashSet<Node> hidden)
    {
        switch (node)
        {
            case ScalarNode when hidden.Contains(node):
                emitter.Emit(new Scalar(default, default, "", ScalarStyle.SingleQuoted, isPlainImplicit: true, isQuotedImplicit: true));
                emitter.Emit(new Comment("hidden", isInline: true));
                break;
            case ScalarNode scalar:
                var style = scalar.IsPlain || IsWord(scalar.Text) ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted;
                emitter.Emit(new Scalar(default, default, scalar is { IsNull: true } ? "null" : scalar.Text, style, true, true));
                break;
            case ListNode list:
                var isShort = list.Items.Count <= 8 && list.Items.All(item => item is ScalarNode && !hidden.Contains(item));
                emitter.Emit(new SequenceStart(default, default, isImplicit: true, isShort ? SequenceStyle.Flow : SequenceStyle.Block));
                foreach (var item in list.Items)
                    Emit(emitter, item, hidden);
                emitter.Emit(new SequenceEnd());
                break;
            case MapNode map:
                emitter.Emit(new MappingStart());
                foreach (var (key, value) in map.Entries)
                {
                    emitter.Emit(new Scalar(hidden.Contains(key) ? "hidden" : key.Text));
                    Emit(emitter, value, hidden);
                }

                emitter.Emit(new MappingEnd());
                break;
        }
    }

    /// <summary>No YAML reader takes it for anything but text, so it needs none of the quotes that a file in JSON has.</summary>
    private static bool IsWord(string text) => text is [var first, ..] && char.IsAsciiLetterOrDigit(first)
        && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' or '/' or '_')
        && (char.IsAsciiDigit(first)
            ? text.Count('.') == 3
            : text.ToLowerInvariant() is not ("true" or "false" or "yes" or "no" or "on" or "off" or "y" or "n" or "null"));

    private static JsonNode? ToJson(Node node, HashSet<Node> hidden) => node switch
    {
        MapNode map => new JsonObject(map.Entries.Where(entry => !hidden.Contains(entry.Key))
            .Select(entry => KeyValuePair.Create(entry.Key.Text, ToJson(entry.Value, hidden)))),
        ListNode list => new JsonArray([.. list.Items.Select(item => ToJson(item, hidden))]),
        ScalarNode { IsNull: false } scalar when !hidden.Contains(node) => ToJson(scalar),
        _ => null,
    };

    private static JsonValue ToJson(ScalarNode scalar) => scalar switch
    {
        { IsPlain: true, Text: "true" or "false" } => JsonValue.Create(scalar.Text == "true"),
        { IsPlain: true, Text: "0" or [not '0', ..] } when
            long.TryParse(scalar.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => JsonValue.Create(number),
        _ => JsonValue.Create(scalar.Text),
    };
}
