using System.Text.Json.Serialization;
using Pawl.Grains;
using Pawl.Grains.Storage;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Routers;

/// <summary>A router that Kubernetes has made. Those that `pawl apply` has made are not listed, and so never deleted.</summary>
/// <param name="Node">The node that it belongs to, if a template made it.</param>
internal sealed record DeclaredRouter(string Name, RouterId RouterId, ValueList<EdgeName> Edges, EdgeName? Node)
{
    /// <summary>The name of its OspfRouter. Null if it is from the ConfigMap.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Resource { get; init; }
}

/// <summary>What the leading silo's options ask to have announced.</summary>
internal sealed record AnnouncementPolicy(string? Class, string? LabelKey, string? LabelValue, bool PodRanges)
{
    public static AnnouncementPolicy Of(KubernetesSettings settings) =>
        new(settings.Services.Class, settings.Services.Label?.Key, settings.Services.Label?.Value, settings.AnnouncesPodRanges);

    public ServiceChoice ToChoice() => new(Class, LabelKey is null ? null : new(LabelKey, LabelValue ?? ""));
}

/// <summary>What the leading silo leaves for the others. It is stored sealed, since it holds the keys.</summary>
/// <param name="Good">The last declaration without an error.</param>
internal sealed record Ledger(Declaration? Good = null, ValueList<DeclaredRouter> Routers = default)
{
    /// <summary>Null if a silo of release 0.1.0 wrote it, which announces for every router itself.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AnnouncementPolicy? Policy { get; init; }

    public static ClaimedRecord<Ledger> In(Store store, Deployment deployment) =>
        new(store, deployment.Cluster!.Sealer, "kubernetes", "ledger");

    public Ledger Without(string name) => this with { Routers = [.. Routers.Where(router => router.Name != name)] };

    public Ledger With(DeclaredRouter router) =>
        Routers.Contains(router) ? this : this with { Routers = [.. Without(router.Name).Routers, router] };
}
