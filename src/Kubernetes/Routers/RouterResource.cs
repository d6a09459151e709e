using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pawl.Kubernetes.Routers;

/// <summary>The spec of an OspfRouter, as the text of a router file. From here on it takes the way of an entry of the ConfigMap.</summary>
/// <param name="Selector">Null for a single router.</param>
/// <param name="Paths">For each line of the text, the field that it came from.</param>
internal sealed record RouterResource(string Name, DateTime Created, NodeSelector? Selector, string Text, ValueList<string> Paths)
{
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A template need not repeat its node: the router's ID and name, and the edge of each interface, are the node's.</summary>
    public static RouterResource Of(string name, DateTime created, NodeSelector? selector, JsonElement fields)
    {
        var router = JsonObject.Create(fields) ?? [];
        router["name"] ??= selector is null ? name : "${node.name}";
        if (selector is not null)
            router["router-id"] ??= "${node.router-id}";

        // Nothing else would name the edge on which `networks` looks for links.
        if (selector is not null && router["areas"] is JsonObject areas && areas.Any(area => HasNetworks(area.Value)))
            ((router["interfaces"] ??= new JsonObject()) as JsonObject)?.TryAdd("*", null);

        List<(string Text, string Path)> lines = [];
        Write(router, "spec.router", before: "", after: "", key: null);
        return new(name, created, selector, string.Join('\n', lines.Select(line => line.Text)), [.. lines.Select(line => line.Path)]);

        // JSON with each key and each item on a line of its own.
        void Write(JsonNode? node, string path, string before, string after, string? key)
        {
            if (node is not (JsonObject or JsonArray))
            {
                lines.Add(($"{before}{JsonSerializer.Serialize(node, Plain)}{after}", path));
                return;
            }

            var members = node as JsonObject;
            var count = members?.Count ?? node.AsArray().Count;
            lines.Add((before + (members is null ? "[" : "{"), path));
            for (var index = 0; index < count; index++)
            {
                var comma = index + 1 < count ? "," : "";
                if (members?.GetAt(index) is not var (member, value))
                {
                    Write(node[index], $"{path}[{index}]", " ", comma, key: null);
                    continue;
                }

                var isOwnLink = selector is not null && key == "interfaces" && !member.Contains('/');
                var written = JsonSerializer.Serialize(isOwnLink ? $"${{node.name}}/{member}" : member, Plain);
                Write(value, member.Contains('.') ? $"{path}[{member}]" : $"{path}.{member}", $" {written}: ", comma, member);
            }

            lines.Add(((members is null ? " ]" : " }") + after, path));
        }
    }

    /// <summary>Of an area, or of its map for a protocol.</summary>
    private static bool HasNetworks(JsonNode? node) => node is JsonObject map
        && (map.ContainsKey("networks") || RoutingProtocols.All.Any(protocol => HasNetworks(map[protocol.Name()])));
}
