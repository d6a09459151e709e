using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>This router's LSAs of type 5 (RFC 2328 §12.4.4) and type 7 (RFC 3101 §2.3, §2.4).</summary>
internal sealed class OwnExternals(Originator originator, RoutingTable routing, ExternalSources sources)
{
    private readonly Translations _translations = new(routing);
    private ExternalScopes? _scopes;

    public ScopedPrefixLsas Type5 { get; } = new(originator, LsaType.External);

    public ScopedPrefixLsas Type7 { get; } = new(originator, LsaType.Nssa);

    public Instant NextWake => _translations.Election.NextWake;

    /// <summary>The message of <c>externals-not-originated</c>, or null.</summary>
    public string? Trouble => _scopes is { HasNormalArea: false } scopes
        && scopes.Nssas.FirstOrDefault(nssa => nssa.Forwarding == IpAddress.None && TakesOwnExternals(nssa.Area)) is var (area, _)
        && area != AreaId.Backbone && sources.Prefixes.Any(prefix => sources.Find(prefix) is not null)
            ? $"Its external routes are not advertised in the NSSA {area}: they need a forwarding address (RFC 3101 §2.3), and the router "
                + "advertises no address of its own there. Add a loopback with an address to that area, as `lo: {passive: true}`."
            : null;

    public void Follow(InternalRoutes inside, Recalculation changes, Instant now)
    {
        var affected = sources.TakeChanges();
        var reconsidered = changes.Internal.Concat(changes.External);
        if (changes.IsFull || now >= NextWake)
        {
            _translations.Election.Hold(inside, originator.IsPaused, now);
            reconsidered = [.. _translations.Candidates];
            affected.UnionWith(sources.StaticPrefixes);
        }

        foreach (var prefix in reconsidered)
            _translations.Reconsider(inside, prefix, affected);
        affected.UnionWith(changes.External.Where(prefix => routing.IsOriginated(prefix) || _translations.Find(prefix) is not null));

        // Thousands of announcements are looked at again only if what they all depend on has changed.
        var scopes = changes.IsFull || _scopes is null ? ExternalScopes.Of(inside) : _scopes;
        if (scopes != _scopes)
        {
            _scopes = scopes;
            affected.UnionWith([.. sources.Prefixes, .. Type5.Prefixes, .. Type7.Prefixes]);
            Type5.Confine(scopes.HasNormalArea ? [Scope.AutonomousSystem] : [], scopes.Self, now);
            Type7.Confine(scopes.Nssas.Select(nssa => new Scope(nssa.Area)), scopes.Self, now);
        }

        foreach (var prefix in affected)
            Advertise(inside, scopes, prefix, now);
    }

    /// <summary>For a path through this router, which a stub router makes dear.</summary>
    private static ExternalPath PathOf(LocalTopology local, ExternalMetric metric, IpAddress forwarding) =>
        new(metric.MetricType == 2, local.Advertised(metric.Metric), forwarding, metric.Tag);

    private static IpAddress? OnLan(ExternalSource source, IEnumerable<AreaRoutes> areas) =>
        source.Gateway is { } gateway && areas.Any(area => area.Root.SharesLanWith(gateway)) ? gateway.Address : null;

    private static ExternalPath? NssaPath(
        InternalRoutes inside, ExternalScopes scopes, AreaRoutes nssa, Prefix prefix, ExternalSource? source)
    {
        var settings = nssa.Root.Settings;
        if (prefix.Length == 0 && inside.LocalTopology.IsBorder)
            return settings.Summaries ? PathOf(inside.LocalTopology, new(settings.DefaultCost), IpAddress.None) : null;
        if (source is not { } own || !settings.OwnExternals)
            return null;

        // What goes out as type 5 too needs no translation. What is to be translated needs a forwarding address.
        var propagates = !scopes.HasNormalArea;
        var forwarding = OnLan(own, [nssa]) ?? (propagates ? nssa.Root.ForwardingAddress : IpAddress.None);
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
        routing.Inside?.Areas.GetValueOrDefault(nssa)?.Root is { Settings.OwnExternals: true } root
        && root.Links.Count + root.Stubs.Count > 0;

    private void Advertise(InternalRoutes inside, ExternalScopes scopes, Prefix prefix, Instant now)
    {
        var source = sources.Find(prefix);
        var translation = source is null ? _translations.Find(prefix) : null;
        routing.SetOriginated(prefix, source is not null);
        if (prefix.Length == 0)
            routing.SetEmptyDefault(source is { LeadsNowhere: true } empty ? empty.Metric : null);
        routing.SetAggregate(prefix, translation?.Discard);
        foreach (var (area, _) in scopes.Nssas)
        {
            var inNssa = NssaPath(inside, scopes, inside.Areas[area], prefix, source);
            Type7[new(area), scopes.Self].Set(prefix, Content(LsaType.Nssa, prefix, inNssa), now);
        }

        if (!scopes.HasNormalArea)
            return;

        var local = inside.LocalTopology;
        var path = (source, translation) switch
        {
            ({ } own, _) => PathOf(
                local, own.Metric, OnLan(own, inside.Areas.Values.Where(area => area.Root.Settings.Type == AreaType.Normal)) ?? default),
            (_, (var range, Discard: not null)) => range with { Metric = local.Advertised(range.Metric) },
            _ => translation?.Path,
        };
        var isRedundant = path is { ForwardingAddress.IsUnspecified: false } some && HasEquivalent(inside, prefix, some);
        Type5[Scope.AutonomousSystem, scopes.Self].Set(prefix, isRedundant ? null : Content(LsaType.External, prefix, path), now);
    }

    /// <summary>
    /// The areas that externals are originated into, and every other input that all of them share. If it changes, all are recomputed.
    /// </summary>
    private sealed record ExternalScopes(
        RouterConfiguration Configuration,
        bool IsBorder,
        bool IsStubRouter,
        bool HasNormalArea,
        ValueList<(AreaId Area, IpAddress Forwarding)> Nssas)
    {
        public RouterId Self => Configuration.RouterId;

        public static ExternalScopes Of(InternalRoutes inside)
        {
            var local = inside.LocalTopology;
            var areas = inside.Areas.Values.Select(area => area.Root).ToLookup(area => area.Settings.Type);
            return new(
                local.Configuration,
                local.IsBorder,
                local.IsStubRouter,
                areas.Contains(AreaType.Normal),
                [.. areas[AreaType.Nssa].Select(area => (area.Area, area.ForwardingAddress))]);
        }
    }
}
