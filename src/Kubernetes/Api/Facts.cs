using System.Text;
using k8s.Models;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Api;

/// <summary>The entries of a ConfigMap or a Secret, by name.</summary>
internal sealed record Files(ValueList<Files.Entry> Entries)
{
    public byte[]? Find(string name) => Entries.FirstOrDefault(entry => entry.Name == name)?.Bytes;

    internal sealed record Entry(string Name, byte[] Bytes)
    {
        public bool Equals(Entry? other) => Name == other?.Name && Bytes.AsSpan().SequenceEqual(other.Bytes);

        public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
    }
}

internal sealed record ConfigMapFacts(ObjectKey Key, Files Files);

/// <param name="Addresses">Its InternalIPs, and then its ExternalIPs.</param>
internal sealed record NodeFacts(EdgeName Name, ValueList<IpAddress> Addresses)
{
    public DateTime Created { get; init; }

    /// <summary>The value of its label <see cref="Facts.TemplateLabel"/>.</summary>
    public string? Template { get; init; }

    /// <summary>The value of its annotation <see cref="Facts.RouterIdAnnotation"/>.</summary>
    public string? RouterId { get; init; }

    public ValueList<KeyValuePair<string, string>> Labels { get; init; }

    public ValueList<Prefix> PodRanges { get; init; }

    /// <summary>Whether it may be sent the traffic of Services.</summary>
    public bool TakesTraffic { get; init; } = true;

    public IpAddress? AddressOf(IpFamily family) =>
        Addresses.Where(address => address.Family == family).Cast<IpAddress?>().FirstOrDefault();
}

/// <param name="IsLocal">A node drops its traffic unless an endpoint is on that node.</param>
/// <param name="Metric">Null if its annotations cannot be read.</param>
internal sealed record ServiceFacts(ValueList<IpAddress> Addresses, bool IsLocal, ExternalMetric? Metric);

/// <summary>An EndpointSlice with at least one ready endpoint.</summary>
/// <param name="Service">As <c>NAMESPACE/NAME</c>.</param>
/// <param name="Nodes">Those with a ready endpoint. An endpoint outside the cluster has none.</param>
internal sealed record SliceFacts(string Service, IpFamily Family, ValueList<EdgeName> Nodes);

/// <summary>Reduces Kubernetes objects to the values that routing needs, so that any other change to an object goes unnoticed.</summary>
internal static class Facts
{
    public const string TemplateLabel = "pawl/template";
    public const string RouterIdAnnotation = "pawl/router-id";
    public const string ServiceNameLabel = "kubernetes.io/service-name";

    private const string ExcludedLabel = "node.kubernetes.io/exclude-from-external-load-balancers";

    public static ConfigMapFacts Of(V1ConfigMap map) => new(ObjectKey.Of("v1", "ConfigMap", map.Metadata), Sorted(
        (map.Data?.Select(entry => KeyValuePair.Create(entry.Key, Encoding.UTF8.GetBytes(entry.Value ?? ""))) ?? [])
        .Concat(map.BinaryData?.AsEnumerable() ?? [])));

    public static Files Of(V1Secret secret) => Sorted(secret.Data?.AsEnumerable() ?? []);

    /// <summary>Null for a node where no edge can run.</summary>
    public static NodeFacts? Of(V1Node node)
    {
        if (!EdgeName.TryParse(node.Name(), out var name) || node.GetLabel("kubernetes.io/os") is not (null or "linux"))
            return null;

        var addresses = (node.Status?.Addresses ?? [])
            .Where(entry => entry.Type is "InternalIP" or "ExternalIP")
            .OrderBy(entry => entry.Type != "InternalIP")
            .Select(entry => Address(entry.Address))
            .OfType<IpAddress>()
            .ToValueList();
        var ranges = (node.Spec?.PodCIDRs ?? []).Append(node.Spec?.PodCIDR)
            .Select(text => Prefix.TryParse(text, out var range) && range.Length > 0 && range.IsRoutable ? range : (Prefix?)null);
        return new(name, addresses)
        {
            Created = node.Metadata.CreationTimestamp ?? default,
            Template = node.GetLabel(TemplateLabel),
            RouterId = node.GetAnnotation(RouterIdAnnotation),
            Labels = [.. (node.Labels()?.AsEnumerable() ?? []).OrderBy(label => label.Key, StringComparer.Ordinal)],
            PodRanges = ranges.OfType<Prefix>().Distinct().ToValueList(),
            TakesTraffic = node.Labels()?.ContainsKey(ExcludedLabel) != true
                && node.Status?.Conditions?.Any(condition => condition is { Type: "NetworkUnavailable", Status: "True" }) != true,
        };
    }

    /// <summary>
    /// Null unless it is chosen and has an address. Only the status counts: whoever may create a Service can write any address
    /// into its spec, and would draw that address's traffic from the whole network.
    /// </summary>
    public static ServiceFacts? Of(V1Service service, ServiceChoice choice)
    {
        if (!IsChosen(service, choice))
            return null;

        // Under `ipMode: Proxy` the address belongs to a balancer outside, and the nodes do not answer for it.
        ValueList<IpAddress> addresses = [.. (service.Status?.LoadBalancer?.Ingress ?? [])
            .Where(ingress => ingress.IpMode != "Proxy")
            .Select(ingress => Address(ingress.Ip))
            .OfType<IpAddress>()];
        var isLocal = service.Spec.ExternalTrafficPolicy == "Local";
        return addresses.Count == 0 ? null : new(addresses, isLocal, ServiceAnnotations.ReadMetric(service).Metric);
    }

    public static bool IsChosen(V1Service service, ServiceChoice choice) =>
        service is { Spec.Type: "LoadBalancer", Metadata.DeletionTimestamp: null }
        && ((choice.Class is not null && service.Spec.LoadBalancerClass == choice.Class)
            || (choice.Label is var (key, value) && service.GetLabel(key) == value));

    public static SliceFacts? Of(V1EndpointSlice slice)
    {
        // The API asks that an unknown readiness be taken as ready.
        var ready = (slice.Endpoints ?? []).Where(endpoint => endpoint.Conditions?.Ready != false).ToList();
        if (Family(slice.AddressType) is not { } family || ready.Count == 0 || slice.GetLabel(ServiceNameLabel) is not { } service)
            return null;
        var nodes = ready.Select(endpoint => endpoint.NodeName).OfType<string>().Distinct().Order(StringComparer.Ordinal);
        return new($"{slice.Namespace()}/{service}", family, [.. nodes.Select(node => new EdgeName(node))]);
    }

    /// <summary>Null for any other type of address, such as FQDN.</summary>
    public static IpFamily? Family(string? text) => text switch
    {
        "IPv4" => IpFamily.Ipv4,
        "IPv6" => IpFamily.Ipv6,
        _ => null,
    };

    /// <summary>Null for an address that is never routed.</summary>
    public static IpAddress? Address(string? text) =>
        IpAddress.TryParse(text, out var address) && Prefix.Host(address).IsRoutable ? address : null;

    private static Files Sorted(IEnumerable<KeyValuePair<string, byte[]>> entries) =>
        new([.. entries.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => new Files.Entry(entry.Key, entry.Value ?? []))]);
}
