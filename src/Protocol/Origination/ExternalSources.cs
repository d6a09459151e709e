using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>A prefix that a router advertises as an external because it was told to while it runs.</summary>
public readonly record struct Announcement(Prefix Prefix, ExternalMetric Metric);

/// <param name="Gateway">Where the traffic goes from here, if it goes to one place.</param>
internal readonly record struct ExternalSource(ExternalMetric Metric, NextHop? Gateway = null)
{
    /// <summary>It is the default route of <c>always: true</c>, on a host that has none.</summary>
    public bool LeadsNowhere { get; init; }
}

/// <summary>The prefixes that a router brings into OSPF. Of several sources for one, the first in <see cref="Find"/> counts.</summary>
internal sealed class ExternalSources(IpFamily family)
{
    private readonly Prefix _default = Prefix.Default(family);
    private readonly Dictionary<EdgeName, HashSet<Prefix>> _kernels = [];
    private Dictionary<Prefix, ExternalMetric> _announced = [];
    private Dictionary<Prefix, ExternalSource> _statics = [];
    private HashSet<Prefix> _connected = [];
    private HashSet<Prefix> _changed = [];
    private ExternalConfiguration _settings = new();
    private EdgeName[] _edges = [];
    private bool _hasStaticDefault;

    public bool IsAnnouncing => _announced.Count > 0;

    public bool HasChanges => _changed.Count > 0;

    /// <summary>Every prefix for which <see cref="Find"/> may have a source. A prefix may be listed twice.</summary>
    public IEnumerable<Prefix> Prefixes =>
        _statics.Keys.Concat(_announced.Keys).Concat(_connected).Concat(_kernels.Values.SelectMany(kernel => kernel)).Append(_default);

    public IEnumerable<Prefix> StaticPrefixes => _statics.Keys;

    public bool KnowsKernelOf(EdgeName edge) => _kernels.ContainsKey(edge);

    public void Follow(
        ExternalConfiguration settings,
        Dictionary<Prefix, CandidateRoute> installed,
        IReadOnlyDictionary<EdgeName, ValueList<Link>> links,
        AttachmentTable attachments)
    {
        var statics = settings.Static
            .Where(route => route.Gateways.Count == 0 || installed.ContainsKey(route.Prefix))
            .Where(route => route.Advertised is not null)
            .ToDictionary(route => route.Prefix, route => new ExternalSource(route.Advertised!, OnlyHop(installed.Find(route.Prefix))));
        HashSet<Prefix> connected = settings.Connected is null ? [] : [.. links
            .SelectMany(edge => edge.Value.Where(link => link.IsUp && attachments[new(edge.Key, link.Name)] is null))
            .SelectMany(link => link.AddressesOf(family).Select(address => address.Network))];

        NoteDifference(_statics, statics);
        NoteDifference(_connected, connected);
        _statics = statics;
        _connected = connected;
        _edges = [.. links.Keys];
        _hasStaticDefault = installed.ContainsKey(_default);
        _changed.Add(_default);
        if (settings != _settings)
            _changed.UnionWith(Prefixes);
        _settings = settings;
    }

    /// <summary>Null for an edge that the router no longer has.</summary>
    public void SetKernelRoutes(EdgeName edge, IEnumerable<Prefix>? prefixes)
    {
        _kernels.Remove(edge, out var before);
        HashSet<Prefix> after = [.. prefixes ?? []];
        if (prefixes is not null)
            _kernels[edge] = after;
        NoteDifference(before ?? [], after);
        _changed.Add(_default);
    }

    public void SetAnnouncements(IEnumerable<Announcement> announcements)
    {
        Dictionary<Prefix, ExternalMetric> announced = [];
        foreach (var (prefix, metric) in announcements.Where(announcement => announcement.Prefix.Family == family))
            announced[prefix] = metric;
        NoteDifference(_announced, announced);
        _announced = announced;
    }

    public HashSet<Prefix> TakeChanges()
    {
        var changed = _changed;
        _changed = [];
        return changed;
    }

    public ExternalSource? Find(Prefix prefix)
    {
        if (!prefix.IsRoutable)
            return null;
        if (_statics.TryGetValue(prefix, out var source))
            return source;
        if (_announced.TryGetValue(prefix, out var metric) && _settings.Announced.Permits(prefix))
            return new(metric);

        // Most hosts have a default route, and few should hand it to the whole AS. That takes `default-route`.
        if (prefix.Length == 0)
            return FindDefault();
        if (prefix.IsLinkLocal)
            return null;
        if (_settings.Connected is { } connected && _connected.Contains(prefix) && connected.Filter.Permits(prefix))
            return new(connected.Metric);
        return _settings.Kernel is { } kernel && IsInKernel(prefix) && kernel.Filter.Permits(prefix) ? new(kernel.Metric) : null;
    }

    private static NextHop? OnlyHop(CandidateRoute? route) => route?.Paths.NextHops is [var only] ? only : null;

    private ExternalSource? FindDefault()
    {
        var hasOwn = _hasStaticDefault || IsInKernel(_default);
        return _settings.DefaultRoute is { } route && (route.Always || hasOwn)
            ? new(route.Metric) { LeadsNowhere = !hasOwn && _edges.All(KnowsKernelOf) }
            : null;
    }

    private bool IsInKernel(Prefix prefix) => _kernels.Values.Any(kernel => kernel.Contains(prefix));

    private void NoteDifference(HashSet<Prefix> before, HashSet<Prefix> after) =>
        _changed.UnionWith(before.Where(prefix => !after.Contains(prefix)).Concat(after.Where(prefix => !before.Contains(prefix))));

    private void NoteDifference<T>(Dictionary<Prefix, T> before, Dictionary<Prefix, T> after)
        where T : IEquatable<T>
    {
        _changed.UnionWith(before.Keys.Where(prefix => !after.ContainsKey(prefix)));
        _changed.UnionWith(after.Where(now => !before.TryGetValue(now.Key, out var was) || !was.Equals(now.Value)).Select(now => now.Key));
    }
}
