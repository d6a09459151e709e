using k8s;
using k8s.Models;
using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Routers;

namespace Pawl.Kubernetes.Api;

/// <summary>The kinds of object that a <see cref="ClusterView"/> follows.</summary>
[Flags]
internal enum Kinds
{
    Nodes = 1,

    /// <summary>The ConfigMap and the Secret.</summary>
    Files = 2,
    OspfRouters = 4,

    /// <summary>Those that are to be announced.</summary>
    Services = 8,
    Slices = 16,

    /// <summary>The AddressPools, and every LoadBalancer Service.</summary>
    Addresses = 32,
}

/// <summary>What Pawl reads from Kubernetes. The informer of a kind that is not followed never has any items.</summary>
internal sealed class ClusterView
{
    /// <summary>After this long the server ends a watch, and the next goes on from there.</summary>
    public const int WatchSeconds = 300;

    public const int PageSize = 500;

    private readonly IInformer[] _informers;

    /// <param name="changed">Called on any thread. It must not block.</param>
    public ClusterView(IKubernetes client, KubernetesSettings settings, Kinds kinds, Action changed)
    {
        var core = client.CoreV1;
        var space = settings.Account.Namespace;

        // The ConfigMap and the Secret are selected by name, because the silos' RBAC role allows no others.
        var map = $"metadata.name={settings.ConfigMap}";
        var secret = $"metadata.name={settings.Secret}";
        ConfigMaps = new($"the ConfigMap {settings.ConfigMap}", new(
            (next, stop) =>
                Page(core.ListNamespacedConfigMapAsync(space, continueParameter: next, fieldSelector: map, cancellationToken: stop)),
            (from, fail, stop) => core.WatchListNamespacedConfigMapAsync(
                space, true, fieldSelector: map, resourceVersion: from, timeoutSeconds: WatchSeconds,
                onError: fail, cancellationToken: stop)),
            Facts.Of, changed);
        Secrets = new($"the Secret {settings.Secret}", new(
            (next, stop) =>
                Page(core.ListNamespacedSecretAsync(space, continueParameter: next, fieldSelector: secret, cancellationToken: stop)),
            (from, fail, stop) => core.WatchListNamespacedSecretAsync(
                space, true, fieldSelector: secret, resourceVersion: from, timeoutSeconds: WatchSeconds,
                onError: fail, cancellationToken: stop)),
            Facts.Of, changed);
        Nodes = new("Nodes", new(
            (next, stop) => Page(core.ListNodeAsync(continueParameter: next, limit: PageSize, cancellationToken: stop)),
            (from, fail, stop) => core.WatchListNodeAsync(
                true, resourceVersion: from, timeoutSeconds: WatchSeconds, onError: fail, cancellationToken: stop)),
            Facts.Of, changed);

        const string OfServices = $"{Facts.ServiceNameLabel},!service.kubernetes.io/headless";
        ListWatch<V1Service> services = new(
            (next, stop) => Page(core.ListServiceForAllNamespacesAsync(continueParameter: next, limit: PageSize, cancellationToken: stop)),
            (from, fail, stop) => core.WatchListServiceForAllNamespacesAsync(
                true, resourceVersion: from, timeoutSeconds: WatchSeconds, onError: fail, cancellationToken: stop));
        Services = new("Services", services, service => Facts.Of(service, settings.Services), changed);
        LoadBalancers = new("Services", services, service => LoadBalancer.Of(service, settings.Services), changed);
        Slices = new("EndpointSlices", new(
            (next, stop) => Page(client.DiscoveryV1.ListEndpointSliceForAllNamespacesAsync(
                continueParameter: next, labelSelector: OfServices, limit: PageSize, cancellationToken: stop)),
            (from, fail, stop) => client.DiscoveryV1.WatchListEndpointSliceForAllNamespacesAsync(
                true, labelSelector: OfServices, resourceVersion: from, timeoutSeconds: WatchSeconds,
                onError: fail, cancellationToken: stop)),
            Facts.Of, changed);
        OspfRouters = new("OspfRouters", CustomResource.Source(client, OspfRouter.Plural), OspfRouter.Of, changed);
        Pools = new("AddressPools", CustomResource.Source(client, AddressPool.Plural), AddressPool.Of, changed);

        (Kinds Kind, IInformer Informer)[] all =
        [
            (Kinds.Files, ConfigMaps), (Kinds.Files, Secrets), (Kinds.Nodes, Nodes), (Kinds.OspfRouters, OspfRouters),
            (Kinds.Services, Services), (Kinds.Slices, Slices), (Kinds.Addresses, Pools), (Kinds.Addresses, LoadBalancers),
        ];
        _informers = [.. all.Where(each => kinds.HasFlag(each.Kind)).Select(each => each.Informer)];
    }

    public Informer<V1ConfigMap, ConfigMapFacts> ConfigMaps { get; }

    public Informer<V1Secret, Files> Secrets { get; }

    public Informer<V1Node, NodeFacts> Nodes { get; }

    public Informer<V1Service, ServiceFacts> Services { get; }

    public Informer<V1EndpointSlice, SliceFacts> Slices { get; }

    public Informer<V1Service, LoadBalancer> LoadBalancers { get; }

    public Informer<CustomResource, OspfRouter> OspfRouters { get; }

    public Informer<CustomResource, AddressPool> Pools { get; }

    public string? Trouble => _informers.Select(informer => informer.Trouble).FirstOrDefault(trouble => trouble is not null);

    public Task Run(CancellationToken cancellation) => Task.WhenAll(_informers.Select(informer => informer.Run(cancellation)));

    private static async Task<(V1ListMeta, IList<V1ConfigMap>)> Page(Task<V1ConfigMapList> list) =>
        ((await list).Metadata, (await list).Items);

    private static async Task<(V1ListMeta, IList<V1Secret>)> Page(Task<V1SecretList> list) => ((await list).Metadata, (await list).Items);

    private static async Task<(V1ListMeta, IList<V1Node>)> Page(Task<V1NodeList> list) => ((await list).Metadata, (await list).Items);

    private static async Task<(V1ListMeta, IList<V1Service>)> Page(Task<V1ServiceList> list) => ((await list).Metadata, (await list).Items);

    private static async Task<(V1ListMeta, IList<V1EndpointSlice>)> Page(Task<V1EndpointSliceList> list) =>
        ((await list).Metadata, (await list).Items);
}
