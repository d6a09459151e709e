using k8s.Models;

namespace Pawl.Kubernetes.Api;

/// <summary>Which object an Event is about, or a status is for.</summary>
/// <param name="Namespace">Null for a kind that has none.</param>
internal sealed record ObjectKey(string ApiVersion, string Kind, string? Namespace, string Name, string? Uid)
{
    public static ObjectKey Of(string apiVersion, string kind, V1ObjectMeta metadata) =>
        new(apiVersion, kind, metadata.NamespaceProperty, metadata.Name, metadata.Uid);

    public override string ToString() => Namespace is null ? Name : $"{Namespace}/{Name}";
}

/// <param name="ResourceVersion">Changes with every write. A write that names it fails if another came first.</param>
/// <param name="Generation">Changes with the spec. Services have none.</param>
internal sealed record Revision(string ResourceVersion, long? Generation)
{
    public static Revision Of(V1ObjectMeta metadata) => new(metadata.ResourceVersion, metadata.Generation);
}
