using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Kubernetes.Announcing;

/// <summary>Which addresses each router should draw traffic for.</summary>
internal sealed class AnnouncementPlan
{
    private readonly Dictionary<EdgeName, NodeFacts> _nodes;

    /// <summary>The Services with a ready endpoint, and the nodes that have one.</summary>
    private readonly SortedDictionary<string, (ServiceFacts Service, HashSet<EdgeName> Nodes)> _served = new(StringComparer.Ordinal);

    /// <param name="services">By <c>NAMESPACE/NAME</c>.</param>
    public AnnouncementPlan(
        IEnumerable<NodeFacts> nodes, IReadOnlyDictionary<string, ServiceFacts> services, IEnumerable<SliceFacts> slices)
    {
        _nodes = nodes.ToDictionary(node => node.Name);
        foreach (var group in slices.Where(slice => services.ContainsKey(slice.Service)).GroupBy(slice => slice.Service))
            _served[group.Key] = (services[group.Key], [.. group.SelectMany(slice => slice.Nodes)]);
    }

    /// <summary>Some Service's annotations cannot be read.</summary>
    public bool LacksMetrics => _served.Values.Any(served => served.Service.Metric is null);

    public bool HasEndpoints(string service) => _served.ContainsKey(service);

    /// <summary>Traffic may come in at any of a router's edges, so each of them must be able to serve it.</summary>
    public IEnumerable<(string Name, ServiceFacts Service)> ServedBy(ValueList<EdgeName> edges) =>
        edges.All(edge => _nodes.GetValueOrDefault(edge)?.TakesTraffic == true)
            ? _served.Where(served => !served.Value.Service.IsLocal || edges.All(served.Value.Nodes.Contains))
                .Select(served => (served.Key, served.Value.Service))
            : [];

    /// <summary>Where Services share an address, the first by name gives the metric.</summary>
    /// <param name="present">The metrics in force, which a Service keeps while its annotations cannot be read.</param>
    public ValueList<Announcement> Services(ValueList<EdgeName> edges, IReadOnlyDictionary<Prefix, ExternalMetric>? present = null) =>
        Sorted(
            from served in ServedBy(edges)
            from address in served.Service.Addresses
            let host = new Prefix(address, 32)
            select new Announcement(host, served.Service.Metric ?? present?.GetValueOrDefault(host) ?? ExternalMetric.Default));

    public ValueList<Announcement> PodRanges(ValueList<EdgeName> edges) => Sorted(
        from edge in edges
        from range in _nodes.GetValueOrDefault(edge)?.PodRanges ?? []
        select new Announcement(range, ExternalMetric.Default));

    private static ValueList<Announcement> Sorted(IEnumerable<Announcement> announcements) =>
        [.. announcements.DistinctBy(announcement => announcement.Prefix).OrderBy(announcement => announcement.Prefix)];
}
