using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>
/// Foretells a border router's summaries and translations. It compares those that the router has originated with those that the rules
/// give. What is missing is taken to be filtered, or to lie in a range. What is left over comes from an area that the database lacks.
/// </summary>
internal sealed class BorderRouterModel
{
    private readonly Dictionary<Advertised, uint> _actual;
    private readonly Dictionary<Advertised, uint> _expected;
    private readonly Dictionary<Prefix, ExternalPath> _translated;

    /// <summary>What it learns in other areas: networks, and boundary routers by <see cref="Summaries.KeyOf"/>.</summary>
    private readonly HashSet<(LsaType, Prefix)> _beyond;

    /// <summary>
    /// It says that it is a border router, and the database shows it in no backbone. Either that is unknown here, or it follows RFC 2328
    /// and not RFC 3509, as BIRD does while its virtual link is down. It summarizes between its other areas all the same.
    /// </summary>
    private readonly bool _needsNoBackbone;

    /// <param name="plain">The router's configuration, or one with no ranges if <paramref name="isGuessed"/>.</param>
    public BorderRouterModel(ModelNetwork network, RouterConfiguration plain, bool isGuessed)
    {
        Configuration = plain;
        _actual = LsasIn(network).ToDictionary(lsa => lsa.Key, lsa => lsa.Value.Format.MetricOf(lsa.Value));
        var view = new Viewpoint(network, plain);
        if (isGuessed)
        {
            Configuration = plain with { Areas = [.. plain.Areas.Select(area => Guess(area, view))] };
            view = new(network, Configuration);
        }

        _needsNoBackbone = isGuessed && !view.Inside.LocalTopology.IsBorder;
        _expected = Expect(view);
        _translated = Translate(view);
        _beyond = [.. _actual.Keys.Where(it => !_expected.ContainsKey(it)).Select(it => (it.Type, it.Prefix))];
        SeesBackbone = view.Inside.Areas.ContainsKey(AreaId.Backbone);
        HasOtherAreas = _needsNoBackbone || (isGuessed && _beyond.Count > 0);
        HidesNetworks = _expected.Keys.Any(it => !_actual.ContainsKey(it)) || Configuration.Areas.Any(area => area.Ranges.Count > 0);
    }

    public RouterConfiguration Configuration { get; }

    public bool SeesBackbone { get; }

    public bool HasOtherAreas { get; }

    public bool HidesNetworks { get; }

    /// <summary>Whether its route to a prefix may come from an area that the database lacks.</summary>
    public bool MayLearnElsewhere(Prefix prefix, ModelNetwork network) => HasOtherAreas && (_beyond.Contains((LsaType.Summary, prefix))
        || network.Type5[prefix].Any(entry => _beyond.Contains((LsaType.AsbrSummary, Summaries.KeyOf(entry.Lsa.Key.Advertiser)))
            || IsBeyond(entry.Lsa.Format.PathOf(entry.Lsa).ForwardingAddress)));

    /// <summary>Brings its LSAs into line with its routes in a changed network. True if any has changed.</summary>
    public bool Readvertise(ModelNetwork network)
    {
        var view = new Viewpoint(network, Configuration);
        var (wanted, held) = (Expect(view), LsasIn(network));
        var hasChanged = false;
        foreach (var summary in wanted.Keys.Union(held.Keys).Where(it => !_beyond.Contains((it.Type, it.Prefix))))
        {
            var content = wanted.TryGetValue(summary, out var cost) ? ContentOf(summary, cost) : null;
            var scope = new Scope(summary.Area);
            hasChanged |= held.TryGetValue(summary, out var lsa)
                ? (content is null || lsa.Format.MetricOf(lsa) != MetricOf(summary, cost)) && network.Put(scope, lsa.Key, content)
                : content is not null && network.Add(scope, summary.Type, view.Router, summary.Prefix, content);
        }

        return Retranslate(network, view) | hasChanged;
    }

    private static Dictionary<Prefix, ExternalPath> Translate(Viewpoint view)
    {
        var translations = new Translations(view.Externals);
        translations.Election.Hold(view.Inside, isRestarting: true, default);
        HashSet<Prefix> prefixes = [];
        foreach (var prefix in translations.Candidates.ToList())
            translations.Reconsider(view.Inside, prefix, prefixes);
        return prefixes.ToDictionary(prefix => prefix, prefix => translations.Find(prefix)!.Value.Path);
    }

    /// <summary>A stub area's default does not depend on any route, so it is left out.</summary>
    private Dictionary<Advertised, uint> Expect(Viewpoint view)
    {
        var inside = view.Inside;
        Dictionary<Advertised, uint> costs = [];
        foreach (var into in inside.LocalTopology.IsBorder || _needsNoBackbone ? inside.Areas.Values.Select(area => area.Root.Settings) : [])
        {
            foreach (var prefix in inside.Networks.Keys.Union(inside.ActiveRanges.Keys.Select(range => range.Prefix)))
            {
                if (Summaries.Judge(inside, into, prefix).Min(summary => summary.Cost) is { } cost and < Lsa.Unreachable)
                    costs[new(into.Id, LsaType.Summary, prefix)] = cost;
            }

            foreach (var router in inside.Areas.Values.SelectMany(area => area.BoundaryRouters.Keys))
            {
                if (into.Type == AreaType.Normal
                    && Summaries.CostToBoundaryRouter(inside, into.Id, router) is { } cost and < Lsa.Unreachable)
                    costs[new(into.Id, LsaType.AsbrSummary, Summaries.KeyOf(router))] = cost;
            }
        }

        return costs;
    }

    private bool IsBeyond(IpAddress address) =>
        !address.IsUnspecified && _beyond.Any(it => it is (LsaType.Summary, { Length: > 0 } prefix) && prefix.Contains(address));

    private Dictionary<Advertised, Lsa> LsasIn(ModelNetwork network)
    {
        Dictionary<Advertised, Lsa> lsas = [];
        foreach (var area in Configuration.Areas)
        {
            foreach (var lsa in network.LsasOf(Configuration.RouterId, new(area.Id), LsaType.Summary).Select(entry => entry.Lsa))
            {
                if (lsa.Format.PrefixOf(lsa) is { } prefix && (prefix.Length > 0 || area.Type == AreaType.Normal))
                    lsas[new(area.Id, LsaType.Summary, prefix)] = lsa;
            }

            foreach (var lsa in network.LsasOf(Configuration.RouterId, new(area.Id), LsaType.AsbrSummary).Select(entry => entry.Lsa))
                lsas[new(area.Id, LsaType.AsbrSummary, Summaries.KeyOf(lsa.Format.BoundaryRouterOf(lsa)))] = lsa;
        }

        return lsas;
    }

    /// <summary>A summary that no route accounts for is a range of the area whose networks it holds and hides.</summary>
    private AreaConfiguration Guess(AreaConfiguration area, Viewpoint view)
    {
        var networks = view.Inside.Networks;
        var told = _actual.Keys.Where(it => it.Type == LsaType.Summary && it.Area != area.Id).Select(it => it.Prefix).ToHashSet();
        var hidden = networks.Where(route => route.Value.Area == area.Id && route.Value.Type == RouteType.IntraArea)
            .Select(route => route.Key).Where(prefix => !told.Contains(prefix)).ToList();
        var ranges = told.Where(range => !_actual.ContainsKey(new(area.Id, LsaType.Summary, range))
            && hidden.Exists(prefix => range.Length < prefix.Length && range.Contains(prefix.Address)));
        return area with
        {
            Ranges = [.. ranges.Select(range => new AddressRange(range))],
            Summaries = area.Type == AreaType.Normal || _actual.Keys.Any(it => it.Area == area.Id),
        };
    }

    /// <summary>A metric that the rules do not explain is taken to be fixed, unless it is that of a stub router.</summary>
    private uint MetricOf(Advertised summary, uint cost) =>
        !_actual.TryGetValue(summary, out var actual) || !_expected.TryGetValue(summary, out var expected) || actual == expected ? cost
        : actual == expected + StubRouter.MaxLinkMetric ? Math.Min(cost + StubRouter.MaxLinkMetric, Lsa.Unreachable - 1)
        : actual;

    /// <summary>Null for one that the router keeps back.</summary>
    private LsaContent? ContentOf(Advertised summary, uint cost)
    {
        if (_expected.ContainsKey(summary) && !_actual.ContainsKey(summary))
            return null;

        var format = Configuration.Protocol.Dialect.Lsas;
        var options = Configuration.Areas.First(area => area.Id == summary.Area).Options;
        return summary.Type == LsaType.Summary
            ? format.Summary(options, summary.Prefix, MetricOf(summary, cost))
            : format.AsbrSummary(options, new(summary.Prefix.Address.ToIpv4().Value), MetricOf(summary, cost));
    }

    private bool Retranslate(ModelNetwork network, Viewpoint view)
    {
        var wanted = Translate(view);
        var hasChanged = false;
        foreach (var prefix in wanted.Keys.Union(_translated.Keys))
        {
            var (was, isWanted) = (_translated.TryGetValue(prefix, out var before), wanted.TryGetValue(prefix, out var path));
            if (was == isWanted && before == path)
                continue;

            var content = isWanted ? network.Protocol.Dialect.Lsas.External(LsaType.External, prefix, path) : null;
            hasChanged |= network.Type5[prefix].FirstOrDefault(entry => entry.Lsa.Key.Advertiser == view.Router) is { } held
                ? network.Put(held.Scope, held.Lsa.Key, content)
                : !was && network.Add(Scope.AutonomousSystem, LsaType.External, view.Router, prefix, content!);
        }

        return hasChanged;
    }

    /// <summary>A summary-LSA of either type, by the area that it goes into.</summary>
    private readonly record struct Advertised(AreaId Area, LsaType Type, Prefix Prefix);
}
