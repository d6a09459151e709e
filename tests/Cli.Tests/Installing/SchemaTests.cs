using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Pawl.Cli.Tests.Configuration;
using Pawl.Cli.Tests.Inspection;
using Pawl.Protocol.Configuration;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Pawl.Cli.Tests.Installing;

/// <summary>Keeps schema/pawl.schema.json in step with the reader, by asking the reader what may stand at each place.</summary>
public sealed class SchemaTests
{
    private const string Nonsense = "qqqqqqqqqqqq";

    private static readonly string Text = File.ReadAllText(Repository.PathOf("schema/pawl.schema.json"));
    private static readonly JsonNode Definitions = JsonNode.Parse(Text)!["definitions"]!;

    /// <summary>What must stand beside a key before the reader looks at it.</summary>
    private static readonly Dictionary<string, string> Company = new()
    {
        ["neighbors"] = """{"type": "nbma"}""",
        ["poll-interval"] = """{"type": "nbma"}""",
        ["broadcast"] = """{"type": "point-to-multipoint"}""",
        ["min-length"] = """{"permit": "::/0"}""",
        ["max-length"] = """{"permit": "::/0"}""",
        ["protocol"] = """{"permit": "::/0"}""",
        ["link"] = """{"permit": "::/0"}""",
        ["tag"] = """{"permit": "::/0"}""",
        ["route-type"] = """{"permit": "::/0"}""",
        ["set"] = """{"permit": "::/0"}""",
        ["defaults"] = """{"networks": "10.0.0.0/8"}""",
        ["cost"] = """{"passive": true}""",
        ["ospfv3"] = """{"protocols": "ospfv3"}""",
        ["ospfv3-ipv4"] = """{"protocols": "ospfv3-ipv4"}""",
    };

    /// <summary>Values for the keys that are required.</summary>
    private static readonly JsonNode Required = JsonNode.Parse("""
        {
          "router-id": "10.0.0.1", "areas": {"0": {"networks": "10.0.0.0/8"}}, "routers": {"one": {}},
          "mode": "none", "id": 1, "prefix": "10.0.0.0/8", "address": "10.0.0.2"
        }
        """)!;

    [Fact]
    public async Task The_command_prints_the_file() => Assert.Equal((0, Text, ""), await Workspace.Run("schema"));

    [Fact]
    public void Each_map_has_exactly_the_keys_that_the_reader_knows() => Assert.All(
        Places(place => place["additionalProperties"] is JsonValue),
        place => Assert.Equal(
            place.Schema["properties"]!.AsObject().Select(property => property.Key).Order(),
            Quoted(place.Complaint(Map(Nonsense, 1), "here may stand (.*)")).Order()));

    [Fact]
    public void No_single_value_is_a_map_to_the_reader() => Assert.All(
        Places(place => place["properties"] is null && place["additionalProperties"] is null),
        place => Assert.DoesNotContain("here may stand", place.Errors(Map(Nonsense, 1))));

    [Fact]
    public void Each_choice_has_exactly_the_words_that_the_reader_offers() => Assert.All(
        Places(place => place["enum"] is not null),
        place => Assert.Equal(
            place.Schema["enum"]!.AsArray().Select(word => word!.ToString()).Order(),
            Quoted(place.Complaint(Nonsense, @"unknown value\. Write (.*)")).Order()));

    [Fact]
    public void Each_number_has_the_readers_bounds() => Assert.All(
        Places(place => place["maximum"] is not null),
        place => Assert.Equal($"{place.Schema["minimum"]} to {place.Schema["maximum"]}", place.Complaint(Nonsense, @"from (\d+ to \d+)")));

    [Fact]
    public void Each_switch_is_one_to_the_reader() => Assert.All(
        Places(place => $"{place["type"]}" == "boolean"), place => place.Complaint(Nonsense, "(neither true nor false)"));

    [Fact]
    public void Every_example_that_the_reader_accepts_is_valid()
    {
        var examples = Directory.GetFiles(Repository.PathOf("docs"), "*.md")
            .SelectMany(page => File.ReadAllText(page).Split("```yaml")[1..].Select(rest => rest.Split("```")[0]))
            .Concat(Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Select(File.ReadAllText))
            .Where(text => !Read(text).Any(diagnostic => diagnostic.IsError))
            .ToList();

        Assert.True(examples.Count >= 7);
        Assert.All(examples, example => Assert.True(IsValid(example), example));
    }

    [Theory]
    [InlineData("hello-interval", "helo-interval")]
    [InlineData("cost: 20", "cost: 70000")]
    [InlineData("10.255.0.1", "10.255.0")]
    [InlineData("hmac-sha-256", "rot13")]
    [InlineData("secret-file: backbone-1.key", "direction: in")]
    public void A_mistake_is_invalid(string part, string mistake) =>
        Assert.False(IsValid(File.ReadAllText(Repository.PathOf("examples/router.yaml")).Replace(part, mistake)));

    private static bool IsValid(string yaml)
    {
        var value = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
            .Deserialize(new MergingParser(new Parser(new StringReader(yaml))));
        return JsonSchema.FromText(Text).Evaluate(ToJson(value)).IsValid;

        static JsonNode? ToJson(object? value) => value switch
        {
            Dictionary<object, object> map => new JsonObject(map.Select(entry => KeyValuePair.Create($"{entry.Key}", ToJson(entry.Value)))),
            List<object> list => new JsonArray([.. list.Select(ToJson)]),
            _ => System.Text.Json.JsonSerializer.SerializeToNode(value),
        };
    }

    private static ValueList<Diagnostic> Read(string text) => LabReader.IsLab(text)
        ? LabReader.Read("file", text, _ => new([1], null), DateTimeOffset.UnixEpoch).Diagnostics
        : ConfigurationReader.Read("file", text, _ => new([1], null), DateTimeOffset.UnixEpoch).Diagnostics;

    private static IEnumerable<string> Quoted(string text) => Regex.Matches(text, "`(.+?)`").Select(match => match.Groups[1].Value);

    private static JsonObject Map(string key, JsonNode value) => new() { [key] = value };

    private static List<Place> Places(Func<JsonNode, bool> wanted)
    {
        var places = Walk(Definitions["router"]!, "router", value => value)
            .Concat(Walk(Definitions["lab"]!, "lab", lab => Beside(lab.AsObject(), Map("routers", new JsonObject()))))
            .Where(place => wanted(place.Schema))
            .ToList();
        Assert.NotEmpty(places);
        return places;
    }

    private static JsonObject Beside(JsonObject map, JsonObject others)
    {
        foreach (var (key, value) in others)
            map.TryAdd(key, value?.DeepClone());
        return map;
    }

    private static IEnumerable<Place> Walk(JsonNode schema, string path, Func<JsonNode, JsonNode> wrap)
    {
        if (schema["$ref"] is { } reference)
            return Walk($"{reference}".Split('/')[2..].Aggregate(Definitions, (node, key) => node[key]!), path, wrap);
        if ((schema["allOf"] ?? schema["anyOf"]) is JsonArray choices)
            return Walk(choices[^1]!, path, wrap);

        IEnumerable<Place> places = [new(schema, path, wrap)];
        if (schema["items"] is { } item)
            places = places.Concat(Walk(item, $"{path}[]", value => wrap(new JsonArray(value))));

        // This one name suits an area, a virtual link, an interface, a chain, an edge and a router.
        if (schema["additionalProperties"] is JsonObject entry)
            places = places.Concat(Walk(entry, $"{path}.*", value => wrap(Map("10.0.0.9", value))));
        var properties = schema["properties"]?.AsObject() ?? [];
        return places.Concat(properties.SelectMany(property => Walk(property.Value!, $"{path}.{property.Key}", value =>
        {
            var required = schema["required"]?.AsArray().Select(key => KeyValuePair.Create($"{key}", Required[$"{key}"]?.DeepClone()));
            var company = JsonNode.Parse(Company.GetValueOrDefault(property.Key, "{}"))!.AsObject();
            company = company.All(other => properties.ContainsKey(other.Key)) ? company : [];
            return wrap(Beside(Beside(Map(property.Key, value), company), new(required ?? [])));
        })));
    }

    /// <param name="Wrap">Makes a whole file that has a value at this place.</param>
    private sealed record Place(JsonNode Schema, string Path, Func<JsonNode, JsonNode> Wrap)
    {
        public string Errors(JsonNode value) => string.Join('\n', Read(Wrap(value).ToJsonString()));

        public string Complaint(JsonNode value, string pattern)
        {
            var errors = Errors(value);
            Assert.Matches(pattern, errors);
            return Regex.Match(errors, pattern).Groups[1].Value;
        }

        public override string ToString() => Path;
    }
}
