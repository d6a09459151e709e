using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes;

/// <summary>Which addresses each router should draw traffic for.</summary>
internal sealed class AnnouncementPlan
{
    private readonly Dictionary<EdgeName, NodeFacts> _nodes;

    /// <summary>The Services with a ready endpoint, and the nodes that have one.</summary>
    private readonly List<(ServiceFacts Service, HashSet<EdgeName> Nodes)> _served = [];

    /// <param name="services">By <c>NAMESPACE/NAME</c>.</param>
    public AnnouncementPlan(
        IEnumerable<NodeFacts> nodes, IReadOnlyDictionary<string, ServiceFacts> services, IEnumerable<SliceFacts> slices)
    {
        _nodes = nodes.ToDictionary(node => node.Name);
        foreach (var group in slices.Where(slice => services.ContainsKey(slice.Service)).GroupBy(slice => slice.Service))
            _served.Add((services[group.Key], [.. group.SelectMany(slice => slice.Nodes)]));
    }

    /// <summary>Traffic may come in at any of a router's edges, so each of them must be able to serve it.</summary>
    public ValueList<Prefix> Services(ValueList<EdgeName> edges) => edges.All(edge => _nodes.GetValueOrDefault(edge)?.TakesTraffic == true)
        ? Sorted(_served
            .Where(served => !served.Service.IsLocal || edges.All(served.Nodes.Contains))
            .SelectMany(served => served.Service.Addresses, (_, address) => new Prefix(address, 32)))
        : [];

    public ValueList<Prefix> PodRanges(ValueList<EdgeName> edges) =>
        Sorted(edges.SelectMany(edge => _nodes.GetValueOrDefault(edge)?.PodRanges ?? []));

    private static ValueList<Prefix> Sorted(IEnumerable<Prefix> prefixes) => [.. prefixes.Distinct().OrderBy(prefix => prefix.Order)];
}
