using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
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
        && scopes.Nssas.FirstOrDefault(nssa => nssa.Forwarding == Ipv4Address.Any && TakesOwnExternals(nssa.Area)) is var (area, _)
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

    private static LsaContent Content(LocalTopology local, Prefix prefix, ExternalPath path, OspfOptions options, bool isTransit)
    {
        var metric = isTransit ? local.Advertised(path.Metric.Metric) : path.Metric.Metric;
        return new(options, ExternalLsa.Body(prefix.Mask, path.Metric.MetricType == 2, metric, path.Forwarding, path.Metric.Tag));
    }

    private static Ipv4Address? OnLan(ExternalSource source, IEnumerable<AreaRoutes> areas) =>
        source.Gateway is { } gateway && areas.Any(area => area.Root.SharesLanWith(gateway)) ? gateway.Address : null;

    private static LsaContent? NssaContent(
        InternalRoutes inside, ExternalScopes scopes, AreaRoutes nssa, Prefix prefix, ExternalSource? source)
    {
        var settings = nssa.Root.Settings;
        if (prefix.Length == 0 && inside.LocalTopology.IsBorder)
        {
            var path = new ExternalPath(new(settings.DefaultCost), Ipv4Address.Any);
            return settings.Summaries ? Content(inside.LocalTopology, prefix, path, OspfOptions.None, isTransit: true) : null;
        }

        if (source is not { } own || !settings.OwnExternals)
            return null;

        // What goes out as type 5 too needs no translation. What is to be translated needs a forwarding address.
        var propagates = !scopes.HasNormalArea;
        var forwarding = OnLan(own, [nssa]) ?? (propagates ? nssa.Root.ForwardingAddress : Ipv4Address.Any);
        var options = propagates ? ExternalLsa.PropagateBit : 0;
        return propagates && forwarding == Ipv4Address.Any
            ? null
            : Content(inside.LocalTopology, prefix, new(own.Metric, forwarding), options, isTransit: true);
    }

    private bool TakesOwnExternals(AreaId nssa) =>
        routing.Inside?.Areas.GetValueOrDefault(nssa)?.Root is { Settings.OwnExternals: true, Links.Count: > 0 };

    private void Advertise(InternalRoutes inside, ExternalScopes scopes, Prefix prefix, Instant now)
    {
        var source = sources.Find(prefix);
        var translation = source is null ? _translations.Find(prefix) : null;
        routing.SetOriginated(prefix, source is not null);
        if (prefix.Length == 0)
            routing.SetEmptyDefault(source is { LeadsNowhere: true } empty ? empty.Metric : null);
        routing.SetAggregate(prefix, translation?.Discard);
        foreach (var (area, _) in scopes.Nssas)
            Type7[new(area), scopes.Self].Set(prefix, NssaContent(inside, scopes, inside.Areas[area], prefix, source), now);
        if (!scopes.HasNormalArea)
            return;

        var path = source is { } own
            ? new(own.Metric, OnLan(own, inside.Areas.Values.Where(area => area.Root.Settings.Type == AreaType.Normal)) ?? default)
            : translation?.Path;
        var isTransit = source is not null || translation?.Discard is not null;
        var content = path is { } some ? Content(inside.LocalTopology, prefix, some, OspfOptions.External, isTransit) : null;
        var isRedundant = content is not null && path?.Forwarding != Ipv4Address.Any && HasEquivalent(inside, prefix, content);
        Type5[Scope.AutonomousSystem, scopes.Self].Set(prefix, isRedundant ? null : content, now);
    }

    /// <summary>RFC 2328 §12.4.4.1: of two LSAs with one mask, metric and forwarding address, only the higher router ID's stays.</summary>
    private bool HasEquivalent(InternalRoutes inside, Prefix prefix, LsaContent content) => routing.Externals.Type5[prefix].Any(other =>
        other.Lsa.Key.Advertiser.Value > inside.LocalTopology.Self.Value
        && other.Lsa.Body[..ExternalLsa.TagOffset].SequenceEqual(content.Body.AsSpan(..ExternalLsa.TagOffset))
        && inside.ToBoundaryRouter(other.Lsa.Key.Advertiser) is not null);

    /// <summary>
    /// The areas that externals are originated into, and every other input that all of them share. If it changes, all are recomputed.
    /// </summary>
    private sealed record ExternalScopes(
        RouterConfiguration Configuration,
        bool IsBorder,
        bool IsStubRouter,
        bool HasNormalArea,
        ValueList<(AreaId Area, Ipv4Address Forwarding)> Nssas)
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
