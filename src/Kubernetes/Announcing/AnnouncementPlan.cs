using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Kubernetes.Announcing;

/// <summary>Which addresses each router should draw traffic for. Each family of a Service goes by its own endpoints.</summary>
internal sealed class AnnouncementPlan
{
    private readonly Dictionary<EdgeName, NodeFacts> _nodes;

    /// <summary>The nodes with a ready endpoint, for each Service and family that has one.</summary>
    private readonly Dictionary<(string Service, IpFamily Family), HashSet<EdgeName>> _endpoints;

    /// <summary>Those with a ready endpoint, by name.</summary>
    private readonly List<ServiceFamily> _served;

    /// <param name="services">By <c>NAMESPACE/NAME</c>.</param>
    public AnnouncementPlan(
        IEnumerable<NodeFacts> nodes, IReadOnlyDictionary<string, ServiceFacts> services, IEnumerable<SliceFacts> slices)
    {
        _nodes = nodes.ToDictionary(node => node.Name);
        _endpoints = slices.Where(slice => services.ContainsKey(slice.Service))
            .GroupBy(slice => (slice.Service, slice.Family))
            .ToDictionary(group => group.Key, group => group.SelectMany(slice => slice.Nodes).ToHashSet());
        _served = [.. services.OrderBy(service => service.Key, StringComparer.Ordinal)
            .SelectMany(service => ServiceFamily.Of(service.Key, service.Value))
            .Where(HasEndpoints)];
    }

    /// <summary>Some Service's annotations cannot be read.</summary>
    public bool LacksMetrics => _served.Exists(served => served.Facts.Metric is null);

    public bool HasEndpoints(ServiceFamily service) => _endpoints.ContainsKey((service.Name, service.Family));

    /// <summary>Traffic may come in at any of a router's edges, so each of them must be able to serve it.</summary>
    public IEnumerable<ServiceFamily> ServedBy(ValueList<EdgeName> edges) =>
        edges.All(edge => _nodes.GetValueOrDefault(edge)?.TakesTraffic == true)
            ? _served.Where(served => !served.Facts.IsLocal || edges.All(_endpoints[(served.Name, served.Family)].Contains))
            : [];

    /// <summary>Where Services share an address, the first by name gives the metric.</summary>
    /// <param name="present">The metrics in force, which a Service keeps while its annotations cannot be read.</param>
    public ValueList<Announcement> Services(ValueList<EdgeName> edges, IReadOnlyDictionary<Prefix, ExternalMetric>? present = null) =>
        Sorted(
            from served in ServedBy(edges)
            from host in served.Facts.Addresses.Select(Prefix.Host)
            select new Announcement(host, served.Facts.Metric ?? present?.GetValueOrDefault(host) ?? ExternalMetric.Default));

    public ValueList<Announcement> PodRanges(ValueList<EdgeName> edges) => Sorted(
        from edge in edges
        from range in _nodes.GetValueOrDefault(edge)?.PodRanges ?? []
        select new Announcement(range, ExternalMetric.Default));

    private static ValueList<Announcement> Sorted(IEnumerable<Announcement> announcements) =>
        [.. announcements.DistinctBy(announcement => announcement.Prefix).OrderBy(announcement => announcement.Prefix)];
}
