using System.Text.Json.Nodes;

namespace Pawl.Silo.Tests.Releases;

internal static class JsonSubset
{
    /// <summary>The places where <paramref name="today"/> lacks or changes something. It may have members of its own.</summary>
    /// <param name="listsAreSets">A list may gain items, and change its order.</param>
    public static IEnumerable<string> Missing(JsonNode? released, JsonNode? today, bool listsAreSets = false) => (released, today) switch
    {
        (JsonObject members, JsonObject others) => members.SelectMany(member => others.ContainsKey(member.Key)
            ? Missing(member.Value, others[member.Key], listsAreSets)
            : [$"{members.GetPath()}.{member.Key} is gone"]),
        (JsonArray items, JsonArray others) when listsAreSets => items
            .Where(item => others.All(other => Missing(item, other, listsAreSets).Any()))
            .Select(item => $"{items.GetPath()} has lost {item?.ToJsonString()}"),
        (JsonArray items, JsonArray others) when items.Count == others.Count =>
            items.Zip(others).SelectMany(pair => Missing(pair.First, pair.Second)),
        _ when JsonNode.DeepEquals(released, today) => [],
        _ => [$"{released?.GetPath()} was {released?.ToJsonString()} and is {today?.ToJsonString()}"],
    };
}
