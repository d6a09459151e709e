using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>The summaries and externals that a router should originate, given its routes. Its sources have no gateways.</summary>
internal static class ExpectedClaims
{
    public static List<Claim> Of(ExpectedRoutes router, List<Claim> heard)
    {
        var own = router.Configuration.Externals.Static.Select(route => (route.Prefix, Metric: route.Advertised ?? ExternalMetric.Default))
            .UnionBy(router.Self.Announcements.Select(it => (it.Prefix, it.Metric)), source => source.Prefix)
            .Select(source => new Claim(router.Self.Id, LsaType.External, null, source.Prefix, source.Metric.Metric)
            {
                IsType2 = source.Metric.MetricType == 2,
                Tag = source.Metric.Tag,
            })
            .ToList();
        var hasNormalArea = router.Areas.Values.Any(area => area.Type == AreaType.Normal);
        var type5 = own.UnionBy(Translations(router, heard), claim => claim.Prefix).Where(claim => hasNormalArea && !heard.Exists(other =>
            other.By.Value > claim.By.Value && claim.Forwarding != IpAddress.None && other with { By = claim.By, Tag = claim.Tag } == claim
            && router.ToBoundaryRouter(other.By) is not null));
        return
        [
            .. router.Areas.Values.Where(_ => router.IsBorder).SelectMany(area => Summaries(router, area)),
            .. router.Areas.Values.Where(area => area.Type == AreaType.Nssa).SelectMany(area => Type7(router, area, own, !hasNormalArea)),
            .. type5,
        ];
    }

    private static IEnumerable<Claim> Summaries(ExpectedRoutes router, AreaConfiguration into)
    {
        bool Crosses(Way? way) =>
            way?.Area != into.Id && (way?.Type == RouteType.IntraArea || (way?.Type == RouteType.InterArea && router.HasBackboneNeighbor));
        Claim Summary(Prefix prefix, uint cost) => new(router.Self.Id, LsaType.Summary, into.Id, prefix, cost);

        var everywhere = Prefix.Default(router.Self.Protocol.Family);
        var networks = router.Inside
            .Where(route => Crosses(route.Value)
                && (route.Value.Type == RouteType.InterArea
                    || ExpectedRoutes.RangeOf(route.Key, router.Areas[route.Value.Area].Ranges) is null))
            .Select(route => Summary(route.Key, route.Value.Distance))
            .Concat(router.ActiveRanges.Where(active => active.Key.Area != into.Id && active.Key.Range.Advertise)
                .Select(active => Summary(active.Key.Range.Prefix, active.Value)))
            .OrderBy(claim => claim.Metric)
            .DistinctBy(claim => claim.Prefix);
        var routers =
            from id in router.BoundaryRouters
            let way = router.ToBoundaryRouter(id)
            where Crosses(way)
            select Summary(new(new(id.Value), 32), way.Distance) with { Type = LsaType.AsbrSummary };
        return into switch
        {
            { Type: AreaType.Normal } => networks.Concat(routers),
            { Summaries: false } => [Summary(everywhere, into.DefaultCost)],
            { Type: AreaType.Stub } => networks.Append(Summary(everywhere, into.DefaultCost)),
            _ => networks,
        };
    }

    private static IEnumerable<Claim> Type7(ExpectedRoutes router, AreaConfiguration nssa, List<Claim> own, bool propagates)
    {
        var family = router.Self.Protocol.Family;
        var address = router.Self.Router.LoopbackArea == nssa.Id ? router.Self.Loopback.Address : router.Self.Ports
            .Where(port => port.Area == nssa.Id && port.IsUp && !port.Settings.Unnumbered)
            .OrderBy(port => port.Name.Link, StringComparer.Ordinal)
            .Select(port => port.Address.In(family))
            .FirstOrDefault();
        return own
            .Where(
                claim => nssa.OwnExternals && !(propagates && address == IpAddress.None) && !(router.IsBorder && claim.Prefix.Length == 0))
            .Select(claim =>
                claim with { Type = LsaType.Nssa, Area = nssa.Id, Propagates = propagates, Forwarding = propagates ? address : default })
            .Concat(router.IsBorder && nssa.Summaries
                ? [new(router.Self.Id, LsaType.Nssa, nssa.Id, Prefix.Default(family), nssa.DefaultCost) { IsType2 = true }]
                : []);
    }

    private static bool Translates(ExpectedRoutes router, AreaId nssa) => router.IsBorder && router.Areas.TryGetValue(nssa, out var area)
        && (area.Translator == TranslatorRole.Always || router.World.Routers.Values
            .Where(rival => rival.IsBorder && router.Near.ContainsKey((nssa, rival.Self.Id))
                && router.ToBoundaryRouter(rival.Self.Id) is not null)
            .All(rival => rival.Areas[nssa].Translator == TranslatorRole.Candidate && rival.Self.Id.Value < router.Self.Id.Value));

    private static List<Claim> Translations(ExpectedRoutes router, List<Claim> heard)
    {
        var chosen = (
            from claim in heard
            where claim is { Propagates: true, Area: { } nssa } && Translates(router, nssa) && !router.Inside.ContainsKey(claim.Prefix)
            let way = router.WayOut(claim)
            where way?.Order == router.Outside.GetValueOrDefault(claim.Prefix)?.Order && way is not null
            orderby claim.By.Value descending, claim.Area?.Value descending
            select (
                Claim: claim with { By = router.Self.Id, Type = LsaType.External, Area = null, Propagates = false },
                Way: way,
                Range: ExpectedRoutes.RangeOf(claim.Prefix, router.Areas[way.Area].ExternalRanges)))
                    .DistinctBy(it => it.Claim.Prefix).ToList();

        router.Aggregates.Clear();
        List<Claim> claims = [];
        foreach (var members in chosen.Where(it => it.Range?.Advertise != false).GroupBy(it => it.Range?.Prefix ?? it.Claim.Prefix))
        {
            var (claim, way, range) = members.MaxBy(member => (member.Range is not null, member.Way.IsType2, member.Way.Cost));
            if (range is not null && members.Any(member => member.Claim.Prefix != range.Prefix))
            {
                claim = claim with
                {
                    Prefix = range.Prefix,
                    Metric = range.Cost ?? way.Cost + (way.IsType2 ? 1u : 0),
                    Forwarding = default,
                    Tag = range.Tag
                };
                router.Aggregates[range.Prefix] = new(RouteType.Discard, 0, claim.Metric, [], way.Area);
            }

            claims.Add(claim);
        }

        return claims;
    }
}
