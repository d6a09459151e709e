using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Configuration;

/// <summary>What differs between two configurations, a line each. It compares the models as JSON, so it misses no setting.</summary>
public static class ConfigurationDiff
{
    /// <summary>The members that name the items of a list.</summary>
    private static readonly string[] Labels = ["id", "name", "pattern", "prefix"];

    /// <summary>The members that are no settings.</summary>
    private static readonly string[] Derived = ["has-default-type"];

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
            new Writer<Secret>(Fingerprint),
            new Writer<KeyId>(id => id.Value),
            new Writer<AuthenticationSettings>(Brief),
            new Writer<TimeSpan>(length => $"{(long)length.TotalMilliseconds}ms"),
        },
    };

    public static List<string> Between(RouterConfiguration before, RouterConfiguration after) =>
        [.. Compare("", JsonSerializer.SerializeToNode(before, Options), JsonSerializer.SerializeToNode(after, Options))];

    private static IEnumerable<string> Compare(string path, JsonNode? before, JsonNode? after)
    {
        if (JsonNode.DeepEquals(before, after))
            return [];
        if (Members(before) is { } old && Members(after) is { } next)
        {
            return old.Keys.Union(next.Keys).Except(Derived).SelectMany(name => Compare(
                name == "settings" ? path : $"{path} {name}".TrimStart(), old.GetValueOrDefault(name), next.GetValueOrDefault(name)));
        }

        if (path.EndsWith(" secret", StringComparison.Ordinal) || before is JsonObject || after is JsonObject)
            return [$"{path}: {(before is null ? "added" : after is null ? "removed" : "changed")}"];
        return [$"{path}: {Text(before)} -> {Text(after)}"];
    }

    private static Dictionary<string, JsonNode?>? Members(JsonNode? node) => node switch
    {
        JsonObject members => members.ToDictionary(),

        // The order of a filter's rules matters, so such a list is shown whole.
        JsonArray items when items.All(item => LabelOf(item) is not null && item!["permit"] is null) => items
            .GroupBy(item => LabelOf(item)!)
            .SelectMany(alike => alike.Select((item, index) => (index == 0 ? alike.Key : $"{alike.Key} #{index + 1}", item)))
            .ToDictionary(),
        _ => null,
    };

    private static string? LabelOf(JsonNode? item) =>
        item is JsonObject members && Labels.Select(label => members[label]?.ToString()).OfType<string>().FirstOrDefault() is { } name
            ? members["protocol"] is { } protocol ? $"{name} ({protocol})" : name
            : null;

    private static string Text(JsonNode? value) => value is JsonValue ? value.ToString() : value?.ToJsonString() ?? "none";

    /// <summary>A secret is written into the JSON so that a change of it is seen. The diff never prints it.</summary>
    private static JsonNode Fingerprint(Secret secret) => secret.Fingerprint().Value;

    /// <summary>A chain's keys are compared once, under <c>key-chains</c>.</summary>
    private static JsonObject Brief(AuthenticationSettings settings) => new()
    {
        ["mode"] = settings.Mode.Name(),
        ["key-chain"] = settings.IsNumbered ? settings.Chain.Name : null,
        ["strict-sequence"] = settings.StrictSequence,
        ["also-accept"] = $"[{string.Join(", ", settings.AlsoAccept.Select(Brief))}]",
        ["secret"] = settings.Covering(Strength.Simple) is { } simple
            ? string.Join(' ', simple.Chain.Keys.Select(key => Fingerprint(key.Secret)))
            : null,
    };

    private static string Brief(AcceptedMode accepted) => accepted.Mode.Name() + (accepted.IsNumbered ? $" {accepted.Chain.Name}" : "")
        + (accepted.StrictSequence ? " (strict-sequence)" : "") + (accepted.Follow ? " (follow)" : "");

    private sealed class Writer<T>(Func<T, JsonNode> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(value).WriteTo(writer);
    }
}
