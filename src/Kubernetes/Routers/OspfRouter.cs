using System.Text.Json;
using k8s;
using k8s.Models;

namespace Pawl.Kubernetes.Routers;

internal sealed record OspfRouter(ObjectKey Key, Revision Revision, RouterResource Spec, OspfRouterStatus? Status)
{
    public const string Plural = "ospfrouters";

    public static OspfRouter Of(CustomResource resource)
    {
        var metadata = resource.Metadata;
        var selector = resource.Spec.TryGetProperty("nodeSelector", out var given)
            ? NodeSelector.Of(KubernetesJson.Deserialize<V1LabelSelector>(given.GetRawText()))
            : null;
        var router = resource.Spec.TryGetProperty("router", out var fields) ? fields : JsonElement.Parse("{}");
        return new(
            ObjectKey.Of(CustomResource.ApiVersion, nameof(OspfRouter), metadata),
            Revision.Of(metadata),
            RouterResource.Of(metadata.Name, metadata.CreationTimestamp ?? default, selector, router),
            resource.ReadStatus<OspfRouterStatus>());
    }
}

internal sealed record OspfRouterStatus(
    int Nodes, int ReadyNodes, int FullNeighbors, ValueList<RouterState> Routers, ValueList<Condition> Conditions);

/// <summary>One of the routers of an OspfRouter.</summary>
/// <param name="Reason">Why it is not ready, as in a condition; null if it is.</param>
internal sealed record RouterState(
    string Name, ValueList<string> Nodes, bool Ready, int FullNeighbors, int Services, string? Reason, string? Message);
