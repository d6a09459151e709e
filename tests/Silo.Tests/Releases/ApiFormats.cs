using System.Text.Json;
using System.Text.Json.Nodes;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Management.Web;
using Pawl.Silo.Tests.Messages;

namespace Pawl.Silo.Tests.Releases;

/// <summary>The bodies of the API. The routes, the values of enums and the lab's bodies are pinned by a release's openapi.json.</summary>
internal static class ApiFormats
{
    public static IEnumerable<Format> All =>
    [
        Body<NeighborRow>("neighbors"),
        Body<InterfaceRow>("interfaces"),
        Body<RouteRow>("routes"),
        Body<DatabaseRow>("database"),
        Body<KeyRow>("keys"),
        Body<AlarmRow>("alarms"),
        Body<ClusterRow>("cluster"),
        Body<AnnouncementRow>("announcements"),
        Body<ExplanationRow>("explain"),
        Body<RouterRow>("routers"),
        Body<Topology>("topology"),
        Body<ApplyResult>("apply"),
        Body<MessageBody>("message"),
        Body<ConfigurationSource>("apply/request"),
        Body<ClearRequest>("clear/request"),
        Body<AnnounceRequest>("announce/request"),
        Body<DrainRequest>("drain/request"),
    ];

    private static Format Body<T>(string name) => new(
        name,
        () => [Write((T?)new Samples(0).Of(typeof(T)))],
        bytes => Write(JsonSerializer.Deserialize<T>(bytes, ManagementJson.Options)),
        bytes => JsonNode.Parse(bytes));

    private static byte[] Write<T>(T body) => JsonSerializer.SerializeToUtf8Bytes(body, ManagementJson.Options);
}
