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

/// <summary>A route that could be redistributed, and what its filter says of it.</summary>
/// <param name="Kind">Its key under <c>redistribute</c>.</param>
/// <param name="Source">As it is before the filter.</param>
internal readonly record struct FilteredSource(string Kind, RouteFilter Filter, FilterVerdict Verdict, ExternalSource Source)
{
    /// <summary>Null if it is refused.</summary>
    public ExternalSource? Result => Verdict.Apply(Source.Metric) is { } metric ? Source with { Metric = metric } : null;
}

/// <summary>The prefixes that a router brings into OSPF. Of several sources for one, the first that passes its filter counts.</summary>
internal sealed class ExternalSources(IpFamily family)
{
    private readonly Prefix _default = Prefix.Default(family);
    private readonly SortedDictionary<EdgeName, Dictionary<Prefix, HostPath?>> _kernels =
        new(Comparer<EdgeName>.Create((a, b) => string.CompareOrdinal(a.Value, b.Value)));

    private Dictionary<Prefix, ExternalMetric> _announced = [];
    private Dictionary<Prefix, UsableStatic> _statics = [];
    private Dictionary<Prefix, ValueList<NextHop>> _connected = [];
    private Dictionary<(EdgeName Edge, int Index), string> _linkNames = [];
    private HashSet<Prefix> _changed = [];
    private ExternalConfiguration _settings = new();
    private EdgeName[] _edges = [];

    public bool IsAnnouncing => _announced.Count > 0;

    public bool HasChanges => _changed.Count > 0;

    /// <summary>Every prefix for which <see cref="Find"/> may have a source. A prefix may be listed twice.</summary>
    public IEnumerable<Prefix> Prefixes =>
        _statics.Keys.Concat(_announced.Keys).Concat(_connected.Keys).Concat(_kernels.Values.SelectMany(it => it.Keys)).Append(_default);

    public IEnumerable<Prefix> StaticPrefixes => _statics.Keys;

    /// <summary>The prefixes whose static routes give way to OSPF's for now, and so are no source.</summary>
    public HashSet<Prefix> StandingBy { get; } = [];

    public bool KnowsKernelOf(EdgeName edge) => _kernels.ContainsKey(edge);

    public UsableStatic? StaticFor(Prefix prefix) => _statics.GetValueOrDefault(prefix);

    public void Follow(
        ExternalConfiguration settings,
        Dictionary<Prefix, UsableStatic> statics,
        IReadOnlyDictionary<EdgeName, ValueList<Link>> links,
        AttachmentTable attachments)
    {
        var connected = (
            from edge in links
            where settings.Connected is not null
            from link in edge.Value
            let name = new InterfaceName(edge.Key, link.Name)
            from address in link.AddressesOf(family)
            where link.IsUp && (settings.Connected!.OspfLinks.Count > 0 || attachments[name]?.Has(address) != true)
            group new NextHop(name, IpAddress.None) by address.Network).ToDictionary(hops => hops.Key, Paths.Sorted);

        NoteDifference(_statics, statics);
        NoteDifference(_connected, connected);
        _statics = statics;
        _connected = connected;
        _edges = [.. links.Keys];
        _changed.Add(_default);
        FollowLinkNames(links);
        if (settings != _settings)
            _changed.UnionWith(Prefixes);
        _settings = settings;
    }

    /// <summary>Null for an edge that the router no longer has.</summary>
    public void SetKernelRoutes(EdgeName edge, IEnumerable<HostRoute>? routes)
    {
        _kernels.Remove(edge, out var before);
        Dictionary<Prefix, HostPath?> after = [];
        foreach (var (prefix, path) in routes ?? [])
            after[prefix] = path;
        if (routes is not null)
            _kernels[edge] = after;
        NoteDifference(before ?? [], after);
        _changed.Add(_default);
    }

    /// <summary>False if it has forgotten the edge's routes meanwhile, and needs them all.</summary>
    public bool TryChangeKernelRoutes(EdgeName edge, IEnumerable<HostRoute> routes, IEnumerable<Prefix> removed)
    {
        if (!_kernels.TryGetValue(edge, out var known))
            return false;

        _changed.UnionWith(removed.Where(known.Remove));
        foreach (var (prefix, path) in routes)
        {
            known[prefix] = path;
            _changed.Add(prefix);
        }

        return true;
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
        foreach (var filtered in Judge(prefix))
        {
            if (filtered.Result is { } source)
                return source;
        }

        return prefix == _default ? FindDefault() : null;
    }

    /// <summary>The routes to a prefix that could be redistributed, in the order in which they count.</summary>
    public IEnumerable<FilteredSource> Judge(Prefix prefix)
    {
        if (!prefix.IsRoutable)
            yield break;
        if (StaticFor(prefix) is { Configured.Advertised: { } advertised } own && !StandingBy.Contains(prefix))
        {
            var hops = own.Route?.Paths.NextHops ?? [];
            var source = new ExternalSource(advertised, own.Configured.HidesGateway ? null : GatewayOf(hops));
            yield return Filter(_settings.StaticFilter, new(prefix, RouteProtocols.Static, hops), source);
        }

        if (_announced.TryGetValue(prefix, out var metric))
            yield return Filter(_settings.Announced, new(prefix, RouteProtocols.Announced), new(metric));

        // Most hosts have a default route, and few should hand it to the whole AS. That takes `default-route`.
        if (prefix.Length == 0 || prefix.IsLinkLocal)
            yield break;
        if (_settings.Connected is { } connected && _connected.TryGetValue(prefix, out var links))
            yield return Filter(connected.Filter, new(prefix, RouteProtocols.Connected, links), new(connected.Metric));
        if (_settings.Kernel is not { } kernel)
            yield break;
        foreach (var (edge, routes) in _kernels)
        {
            if (routes.TryGetValue(prefix, out var path))
                yield return FilterKernels(kernel, prefix, edge, path);
        }
    }

    private static NextHop? GatewayOf(ValueList<NextHop> hops) => hops is [{ Address.IsUnspecified: false } only] ? only : null;

    private static FilteredSource Filter(RouteFilter filter, RouteFacts facts, ExternalSource source, string? kind = null) =>
        new(kind ?? facts.Protocol!, filter, filter.Judge(facts with { Tag = source.Metric.Tag }), source);

    private ValueList<NextHop> HopsOf(EdgeName edge, HostPath? path) =>
        path is not null && _linkNames.TryGetValue((edge, path.LinkIndex), out var link) ? [new(new(edge, link), path.Gateway)] : [];

    private FilteredSource FilterKernels(Redistribution settings, Prefix prefix, EdgeName edge, HostPath? path)
    {
        var hops = HopsOf(edge, path);
        var facts = new RouteFacts(prefix, path is null ? null : RouteProtocols.NameOf(path.Protocol), hops);
        var filtered = Filter(settings.Filter, facts, new(settings.Metric, settings.Forwarding is [] ? null : GatewayOf(hops)), "kernel");

        // A route must not slip past a `deny` because its edge is too old to say where it is from, or has yet to report its new link.
        var isUnknown = path is null || (path.LinkIndex != 0 && hops is []);
        return isUnknown && settings.Filter.NeedsPaths() ? filtered with { Verdict = default } : filtered;
    }

    private ExternalSource? FindDefault()
    {
        var own = StandingBy.Contains(_default) ? null : StaticFor(_default)?.Route;
        var hasOwn = own is not null || _kernels.Values.Any(kernel => kernel.ContainsKey(_default));
        if (_settings.DefaultRoute is not { } route || !(route.Always || hasOwn))
            return null;

        var hops = own?.Paths.NextHops ?? [.. _kernels.SelectMany(kernel => HopsOf(kernel.Key, kernel.Value.GetValueOrDefault(_default)))];
        return new(route.Metric, route.Forwarding is [] ? null : GatewayOf(hops)) { LeadsNowhere = !hasOwn && _edges.All(KnowsKernelOf) };
    }

    private void FollowLinkNames(IReadOnlyDictionary<EdgeName, ValueList<Link>> links)
    {
        Dictionary<(EdgeName Edge, int Index), string> names = [];
        foreach (var (edge, link) in links.SelectMany(edge => edge.Value, (edge, link) => (edge.Key, link)))
            names[(edge, link.Index)] = link.Name;

        var renamed = names.Except(_linkNames).Select(it => it.Key).ToHashSet();
        _linkNames = names;
        foreach (var (edge, routes) in _kernels.Where(_ => renamed.Count > 0))
            _changed.UnionWith(routes.Where(route => renamed.Contains((edge, route.Value?.LinkIndex ?? 0))).Select(route => route.Key));
    }

    private void NoteDifference<T>(Dictionary<Prefix, T> before, Dictionary<Prefix, T> after)
    {
        _changed.UnionWith(before.Keys.Where(prefix => !after.ContainsKey(prefix)));
        _changed.UnionWith(after
            .Where(now => !before.TryGetValue(now.Key, out var was) || !EqualityComparer<T>.Default.Equals(was, now.Value))
            .Select(now => now.Key));
    }
}
