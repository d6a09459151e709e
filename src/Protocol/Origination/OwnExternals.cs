using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>This router's LSAs of type 5 (RFC 2328 §12.4.4) and type 7 (RFC 3101 §2.3, §2.4).</summary>
internal sealed class OwnExternals(Originator originator, RoutingTable routing, ExternalSources sources)
{
    private readonly Translations _translations = new(routing.Externals);
    private readonly FloatingRoutes _floating = new(routing, sources);
    private readonly ExternalSummaries _summaries = new();

    /// <summary>
    /// Those with a forwarding address that another router advertises too. Which LSA stays depends on who can be reached.
    /// </summary>
    private readonly HashSet<Prefix> _contested = [];
    private ExternalScopes? _scopes;

    public ScopedPrefixLsas Type5 { get; } = new(originator, LsaType.External);

    public ScopedPrefixLsas Type7 { get; } = new(originator, LsaType.Nssa);

    public Instant NextWake => Instant.Earliest(_translations.Election.NextWake, _floating.NextWake);

    /// <summary>The message of <c>externals-not-originated</c>, or null.</summary>
    public string? Trouble => _scopes is { HasNormalArea: false } scopes
        && scopes.Nssas.FirstOrDefault(nssa => nssa.Forwarding == IpAddress.None && TakesOwnExternals(nssa.Area)) is var (area, _, _)
        && area != AreaId.Backbone && sources.Prefixes.Any(prefix => sources.Find(prefix) is not null)
            ? $"Its external routes are not advertised in the NSSA {area}: they need a forwarding address (RFC 3101 §2.3), and the router "
                + "advertises no address of its own there. Add a loopback with an address to that area, as `lo: {passive: true}`."
            : null;

    /// <summary>A message for <c>address-missing</c>, or null.</summary>
    public string? ForwardingAddressTrouble => (
        from nssa in _scopes?.Nssas ?? []
        where !nssa.IsChosen
        from address in _scopes!.Configuration.Areas.First(area => area.Id == nssa.Area).ForwardingAddresses
        where address.Family == routing.Protocol.Family
        select $"No network of the NSSA {nssa.Area} holds its `forwarding-address` {address}, so the router chooses one itself. "
            + "Advertise that address in the area, or correct it.").FirstOrDefault();

    public void Follow(InternalRoutes inside, Recalculation changes, Instant now)
    {
        var affected = sources.TakeChanges();
        var reconsidered = changes.Internal.Concat(changes.External);
        if (changes.IsFull || now >= _translations.Election.NextWake)
        {
            _translations.Election.Hold(inside, originator.IsPaused, now);
            reconsidered = [.. _translations.Candidates];
            affected.UnionWith(sources.StaticPrefixes.Concat(_contested));
        }

        foreach (var prefix in reconsidered)
            _translations.Reconsider(inside, prefix, affected);
        affected.UnionWith(changes.External.Where(prefix => routing.IsOriginated(prefix) || _translations.Find(prefix) is not null));
        affected.UnionWith(changes.Internal.Concat(changes.External).Where(prefix => sources.StaticFor(prefix) is not null));
        affected.UnionWith(_floating.Due(now));

        // Thousands of announcements are looked at again only if what they all depend on has changed.
        var scopes = changes.IsFull || _scopes is null ? ExternalScopes.Of(inside) : _scopes;
        if (scopes != _scopes)
        {
            _scopes = scopes;
            _summaries.Configure(scopes.Configuration.Externals.Summaries, affected);
            affected.UnionWith([.. sources.Prefixes, .. Type5.Prefixes, .. Type7.Prefixes]);
            Type5.Confine(scopes.HasNormalArea ? [Scope.AutonomousSystem] : [], scopes.Self, now);
            Type7.Confine(scopes.Nssas.Select(nssa => new Scope(nssa.Area)), scopes.Self, now);
        }

        HashSet<Prefix> summaries = [];
        foreach (var prefix in affected)
        {
            _floating.Reconsider(inside, prefix, now);
            var source = sources.Find(prefix);
            var around = _summaries.Absorb(prefix, source);
            if (around is { } summary)
                summaries.Add(summary);
            if (around != prefix)
                Advertise(inside, scopes, prefix, around is null ? source : null, null, now);
        }

        foreach (var prefix in summaries)
        {
            var summary = _summaries.Find(prefix);
            Advertise(inside, scopes, prefix, summary?.Source, summary?.Discard, now);
        }
    }

    /// <summary>For a path through this router, which a stub router makes dear.</summary>
    private static ExternalPath PathOf(LocalTopology local, ExternalMetric metric, IpAddress forwarding) =>
        new(metric.MetricType == 2, local.Advertised(metric.Metric), forwarding, metric.Tag);

    private static IpAddress? OnLan(ExternalSource source, IEnumerable<AreaRoutes> areas) =>
        source.Gateway is { } gateway && areas.Any(area => area.Root.SharesLanWith(gateway)) ? gateway.Address : null;

    private static ExternalPath? NssaPath(
        InternalRoutes inside, ExternalScopes scopes, NssaScope nssa, Prefix prefix, ExternalSource? source)
    {
        var area = inside.Areas[nssa.Area];
        var settings = area.Root.Settings;
        if (prefix.Length == 0 && inside.LocalTopology.IsBorder)
        {
            return settings.DefaultRouteType() is (DefaultType.Nssa1 or DefaultType.Nssa2) and var type
                ? PathOf(inside.LocalTopology, new(settings.DefaultCost, type == DefaultType.Nssa1 ? 1 : 2), IpAddress.None)
                : null;
        }

        if (source is not { } own || !settings.OwnExternals)
            return null;

        // What goes out as type 5 too needs no translation. What is to be translated needs a forwarding address.
        var propagates = !scopes.HasNormalArea && !settings.ClearsPBit;
        var forwarding = nssa.IsChosen ? nssa.Forwarding : OnLan(own, [area]) ?? (propagates ? nssa.Forwarding : IpAddress.None);
        return propagates && forwarding == IpAddress.None
            ? null
            : PathOf(inside.LocalTopology, own.Metric, forwarding) with { Propagates = propagates };
    }

    /// <summary>RFC 2328 §12.4.4.1: of two LSAs with one metric and forwarding address, only the higher router ID's stays.</summary>
    private bool HasEquivalent(InternalRoutes inside, Prefix prefix, ExternalPath path) => routing.Externals.Type5[prefix].Any(other =>
        other.Lsa.Key.Advertiser.Value > inside.LocalTopology.Self.Value
        && other.Lsa.Format.PathOf(other.Lsa) with { Tag = path.Tag, Propagates = false } == path
        && inside.ToBoundaryRouter(other.Lsa.Key.Advertiser) is not null);

    private LsaContent? Content(LsaType type, Prefix prefix, ExternalPath? path) =>
        path is { } some ? originator.Format.External(type, prefix, some) : null;

    private bool TakesOwnExternals(AreaId nssa) =>
        routing.Inside?.Areas.GetValueOrDefault(nssa)?.Root is { Settings: { OwnExternals: true, ClearsPBit: false } } root
        && root.Links.Count + root.Stubs.Count > 0;

    private void Advertise(
        InternalRoutes inside, ExternalScopes scopes, Prefix prefix, ExternalSource? source, CandidateRoute? discard, Instant now)
    {
        var translation = source is null ? _translations.Find(prefix) : null;
        routing.SetOriginated(prefix, source is not null);
        if (prefix.Length == 0)
            routing.SetEmptyDefault(source is { LeadsNowhere: true } empty ? empty.Metric : null);
        routing.SetAggregate(prefix, discard ?? translation?.Discard);
        foreach (var nssa in scopes.Nssas)
        {
            var inNssa = NssaPath(inside, scopes, nssa, prefix, source);
            Type7[new(nssa.Area), scopes.Self].Set(prefix, Content(LsaType.Nssa, prefix, inNssa), now);
        }

        if (!scopes.HasNormalArea)
            return;

        var local = inside.LocalTopology;
        var path = (source, translation) switch
        {
            ({ } own, _) => PathOf(
                local, own.Metric, OnLan(own, inside.Areas.Values.Where(area => area.Root.Settings.Type == AreaType.Normal)) ?? default),
            (_, ({ ForwardingAddress.IsUnspecified: true } own, _)) => own with { Metric = local.Advertised(own.Metric) },
            _ => translation?.Path,
        };
        var isContested = path is { ForwardingAddress.IsUnspecified: false } && routing.Externals.Type5[prefix] is not [];
        _ = isContested ? _contested.Add(prefix) : _contested.Remove(prefix);
        var isRedundant = isContested && HasEquivalent(inside, prefix, path!.Value);
        Type5[Scope.AutonomousSystem, scopes.Self].Set(prefix, isRedundant ? null : Content(LsaType.External, prefix, path), now);
    }
}
