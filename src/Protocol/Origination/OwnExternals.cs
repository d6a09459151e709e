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
    private Outlets? _outlets;

    public ScopedPrefixLsas Type5 { get; } = new(originator, LsaType.External);

    public ScopedPrefixLsas Type7 { get; } = new(originator, LsaType.Nssa);

    public Instant NextWake => _translations.Election.NextWake;

    public void Follow(InternalRoutes inside, Recalculation changes, Instant now)
    {
        var affected = sources.TakeChanges();
        var reconsidered = changes.Internal.Concat(changes.External);
        if (changes.IsFull || now >= NextWake)
        {
            _translations.Election.Hold(inside, now);
            reconsidered = [.. _translations.Candidates];
            affected.UnionWith(sources.StaticPrefixes);
        }

        foreach (var prefix in reconsidered)
            _translations.Reconsider(inside, prefix, affected);
        affected.UnionWith(changes.External.Where(prefix => routing.IsOriginated(prefix) || _translations.Find(prefix) is not null));

        // Thousands of announcements are looked at again only if what they all depend on has changed.
        var outlets = changes.IsFull || _outlets is null ? Outlets.Of(inside) : _outlets;
        if (outlets != _outlets)
        {
            _outlets = outlets;
            affected.UnionWith([.. sources.Prefixes, .. Type5.Prefixes, .. Type7.Prefixes]);
            Type5.Confine(outlets.HasNormalArea ? [Scope.AutonomousSystem] : [], outlets.Self, now);
            Type7.Confine(outlets.Nssas.Select(nssa => new Scope(nssa.Area)), outlets.Self, now);
        }

        foreach (var prefix in affected)
            Advertise(inside, outlets, prefix, now);
    }

    private static LsaContent Content(Standpoint standpoint, Prefix prefix, ExternalPath path, OspfOptions options, bool isTransit)
    {
        var metric = isTransit ? standpoint.Advertised(path.Metric.Metric) : path.Metric.Metric;
        return new(options, ExternalLsa.Body(prefix.Mask, path.Metric.MetricType == 2, metric, path.Forwarding, path.Metric.Tag));
    }

    private static Ipv4Address? OnLan(ExternalSource source, IEnumerable<AreaRoutes> areas) =>
        source.Gateway is { } gateway && areas.Any(area => area.Root.SharesLanWith(gateway)) ? gateway.Address : null;

    private static LsaContent? NssaContent(InternalRoutes inside, Outlets outlets, AreaRoutes nssa, Prefix prefix, ExternalSource? source)
    {
        var settings = nssa.Root.Settings;
        if (prefix.Length == 0 && inside.Standpoint.IsBorder)
        {
            var path = new ExternalPath(new(settings.DefaultCost), Ipv4Address.Any);
            return settings.Summaries ? Content(inside.Standpoint, prefix, path, OspfOptions.None, isTransit: true) : null;
        }

        if (source is not { } own || !settings.OwnExternals)
            return null;

        // What goes out as type 5 too needs no translation. What is to be translated needs a forwarding address.
        var propagates = !outlets.HasNormalArea;
        var forwarding = OnLan(own, [nssa]) ?? (propagates ? nssa.Root.ForwardingAddress : Ipv4Address.Any);
        return propagates && forwarding == Ipv4Address.Any
            ? null
            : Content(inside.Standpoint, prefix, new(own.Metric, forwarding), propagates ? ExternalLsa.PropagateBit : 0, isTransit: true);
    }

    private void Advertise(InternalRoutes inside, Outlets outlets, Prefix prefix, Instant now)
    {
        var source = sources.Find(prefix);
        var translation = source is null ? _translations.Find(prefix) : null;
        routing.SetOriginated(prefix, source is not null);
        routing.SetAggregate(prefix, translation?.Discard);
        foreach (var (area, _) in outlets.Nssas)
            Type7[new(area), outlets.Self].Set(prefix, NssaContent(inside, outlets, inside.Areas[area], prefix, source), now);
        if (!outlets.HasNormalArea)
            return;

        var path = source is { } own
            ? new(own.Metric, OnLan(own, inside.Areas.Values.Where(area => area.Root.Settings.Type == AreaType.Normal)) ?? default)
            : translation?.Path;
        var isTransit = source is not null || translation?.Discard is not null;
        var content = path is { } some ? Content(inside.Standpoint, prefix, some, OspfOptions.External, isTransit) : null;
        var isRedundant = content is not null && path?.Forwarding != Ipv4Address.Any && HasEquivalent(inside, prefix, content);
        Type5[Scope.AutonomousSystem, outlets.Self].Set(prefix, isRedundant ? null : content, now);
    }

    /// <summary>RFC 2328 §12.4.4.1: of two LSAs with one mask, metric and forwarding address, only the higher router ID's stays.</summary>
    private bool HasEquivalent(InternalRoutes inside, Prefix prefix, LsaContent content) => routing.Externals.Type5[prefix].Any(other =>
        other.Lsa.Key.Advertiser.Value > inside.Standpoint.Self.Value
        && other.Lsa.Body[..ExternalLsa.TagOffset].SequenceEqual(content.Body.AsSpan(..ExternalLsa.TagOffset))
        && inside.ToBoundaryRouter(other.Lsa.Key.Advertiser) is not null);

    /// <summary>Where externals go, and all else that every one of them depends on.</summary>
    private sealed record Outlets(
        RouterConfiguration Configuration,
        bool IsBorder,
        bool IsStubRouter,
        bool HasNormalArea,
        ValueList<(AreaId Area, Ipv4Address Forwarding)> Nssas)
    {
        public RouterId Self => Configuration.RouterId;

        public static Outlets Of(InternalRoutes inside)
        {
            var (standpoint, areas) =
                (inside.Standpoint, inside.Areas.Values.Select(area => area.Root).ToLookup(area => area.Settings.Type));
            return new(
                standpoint.Configuration,
                standpoint.IsBorder,
                standpoint.IsStubRouter,
                areas.Contains(AreaType.Normal),
                [.. areas[AreaType.Nssa].Select(area => (area.Area, area.ForwardingAddress))]);
        }
    }
}
