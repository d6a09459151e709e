using System.Text.Json.Nodes;
using Pawl.Interfaces;

namespace Pawl.Silo.Tests.Releases;

/// <summary>
/// Each folder beside this file holds what one release's own code wrote. Never change one. If a test fails after a rename, give the
/// member its released name with an attribute, as docs/storage.md describes.
/// </summary>
public sealed class GoldenTests
{
    private static readonly string OpenApi = Path.Combine(GoldenFile.Folder, "..", "..", "..", "docs", "openapi.json");

    private static readonly Dictionary<string, Format[]> Formats = new()
    {
        ["stored.txt"] = [.. StoredFormats.All],
        ["binary.txt"] = [.. BinaryFormats.All],
        ["silo.txt"] = [.. SiloFormats.All],
        ["edge.txt"] = [.. EdgeFormats.All],
        ["api.txt"] = [.. ApiFormats.All],
    };

    public static TheoryData<string> Releases => [.. GoldenFile.Releases];

    public static TheoryData<string, string, string> Goldens =>
    [
        .. from release in GoldenFile.Releases
           from file in Formats.Keys
           from name in GoldenFile.Read(release, file).Select(line => line.Name).Distinct()
           select (release, file, name),
    ];

    [Theory]
    [MemberData(nameof(Goldens))]
    public void What_a_release_wrote_is_read_whole_and_written_as_it_needs_it(string release, string file, string name)
    {
        var format = Assert.Single(Formats[file], format => format.Name == name);
        foreach (var golden in GoldenFile.Read(release, file).Where(line => line.Name == name))
        {
            AssertKeeps(format.Parse(golden.Bytes), format.Parse(format.Rewrite(golden.Bytes)));
            if (golden.Meaning is not null)
                AssertKeeps(JsonNode.Parse(golden.Meaning), JsonNode.Parse(format.Meaning!(golden.Bytes)));
        }
    }

    /// <summary>The file holds what has been added since the last release, until the next one records its own folder.</summary>
    [Fact]
    public void What_was_stored_since_the_last_release_is_read_whole() => Assert.All(GoldenFile.Read("", "unreleased.txt"), golden =>
    {
        var format = StoredFormats.All.Single(format => format.Name == golden.Name);
        AssertKeeps(format.Parse(golden.Bytes), format.Parse(format.Rewrite(golden.Bytes)));
    });

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_binary_layout_is_written_byte_for_byte_as_a_release_wrote_it(string release) => Assert.All(
        GoldenFile.Read(release, "binary.txt"),
        golden => Assert.Equal(golden.Bytes, BinaryFormats.All.Single(format => format.Name == golden.Name).Samples().Single()));

    [Theory]
    [MemberData(nameof(Releases))]
    public void Grain_types_and_the_numbers_of_enums_mean_what_they_meant_in_a_release(string release) =>
        AssertKeeps(ReadJson(GoldenFile.PathOf(release, "names.json")), SiloFormats.Names(), listsAreSets: true);

    /// <summary>OpenApiTests sees to it that docs/openapi.json is what the routes say.</summary>
    [Theory]
    [MemberData(nameof(Releases))]
    public void The_api_offers_all_that_a_release_offered(string release) =>
        AssertKeeps(WithoutProse(ReadJson(GoldenFile.PathOf(release, "openapi.json"))), ReadJson(OpenApi), listsAreSets: true);

    [Theory]
    [InlineData("""{"a": {"b": 1, "c": 2}, "d": [1, 2], "e": 3}""", null)]
    [InlineData("""{"a": {"renamed": 1}, "d": [1, 2]}""", "$.a.b is gone")]
    [InlineData("""{"a": {"b": "1"}, "d": [1, 2]}""", "$.a.b was 1 and is \"1\"")]
    [InlineData("""{"a": {"b": 1}, "d": [1]}""", "$.d was [1,2] and is [1]")]
    public void Only_an_addition_passes_the_comparison(string today, string? complaint) => Assert.Equal(
        complaint, JsonSubset.Missing(JsonNode.Parse("""{"a": {"b": 1}, "d": [1, 2]}"""), JsonNode.Parse(today)).SingleOrDefault());

    /// <summary>docs/storage.md says when to run it.</summary>
    [Fact(Explicit = true)]
    public void Record_the_fixtures_of_this_release()
    {
        var folder = Path.Combine(GoldenFile.Folder, Release.Version);
        Assert.False(Directory.Exists(folder), $"{folder} exists. Raise the version first.");
        Directory.CreateDirectory(folder);
        foreach (var (file, formats) in Formats)
            GoldenFile.Write(Release.Version, file, formats);
        File.WriteAllText(Path.Combine(folder, "names.json"), $"{SiloFormats.Names()}\n");
        File.Copy(OpenApi, Path.Combine(folder, "openapi.json"));
    }

    private static JsonNode? ReadJson(string path) => JsonNode.Parse(File.ReadAllText(path));

    private static JsonNode? WithoutProse(JsonNode? node) => node is JsonObject members
        ? new JsonObject(members.Where(member => member is not { Key: "summary" or "description", Value: JsonValue })
            .Select(member => KeyValuePair.Create(member.Key, WithoutProse(member.Value))))
        : node?.DeepClone();

    private static void AssertKeeps(JsonNode? released, JsonNode? today, bool listsAreSets = false)
    {
        var missing = JsonSubset.Missing(released, today, listsAreSets).ToList();
        Assert.True(missing.Count == 0, $"A released format has changed:\n{string.Join('\n', missing)}");
    }
}
