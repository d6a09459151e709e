using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Comparing;

/// <summary>One thing that a router says in its LSAs.</summary>
/// <param name="Prefix">Null unless it is a stub network or a summary.</param>
internal sealed record Advertisement(string What, string How, Prefix? Prefix = null);

/// <summary>What a router's own LSAs say, without what two routers may choose differently: IDs, order, and the split into LSAs.</summary>
internal static class Advertisements
{
    public static ILookup<string, Advertisement> Of(IEnumerable<ScopedLsa> database, RouterId router, bool showsPBit) => database
        .Where(held => held.Lsa.Key.Advertiser == router && !held.Lsa.IsMaxAge)
        .SelectMany(
            held => In(held.Lsa, showsPBit),
            (held, said) => held.Scope.Area is { } area ? said with { What = $"{said.What} in area {area}" } : said)
        .Distinct()
        .ToLookup(said => said.What);

    private static IEnumerable<Advertisement> In(Lsa lsa, bool showsPBit)
    {
        var details = LsaDetails.Of(lsa);
        return lsa.Key.Type switch
        {
            LsaType.Router => (details.Links ?? []).Select(Of),
            LsaType.Network =>
                [new($"network-LSA {lsa.Key.Id}", $"routers {string.Join(' ', details.AttachedRouters!.Value.OrderBy(it => it.Value))}")],
            LsaType.IntraAreaPrefix => (details.Prefixes ?? []).Select(it => details.ReferencedType == LsaType.Network
                ? new Advertisement($"prefix {it.Prefix} of network {details.ReferencedId}", "yes")
                : Stub(it.Prefix, it.Metric ?? 0)),
            LsaType.Summary => [new($"summary of {details.Prefix}", $"cost {details.Metric}", details.Prefix)],
            LsaType.AsbrSummary => [new($"summary of boundary router {lsa.Format.BoundaryRouterOf(lsa)}", $"cost {details.Metric}")],
            LsaType.External => [new($"external {details.Prefix}", Of(lsa.Format.PathOf(lsa) with { Propagates = false }))],
            LsaType.Nssa => [new(
                $"NSSA external {details.Prefix}",
                Of(lsa.Format.PathOf(lsa) with { Propagates = showsPBit && lsa.Format.PathOf(lsa).Propagates }))],
            _ => [],
        };
    }

    private static Advertisement Stub(Prefix? prefix, ushort cost) => new($"stub network {prefix}", $"cost {cost}", prefix);

    private static Advertisement Of(RouterLink link) => link.Type switch
    {
        RouterLinkType.Stub => Stub(Prefix.FromMask(link.Id, link.Data), link.Cost),
        RouterLinkType.Transit => new($"link to the network of DR {link.Id}{Suffix(link.NeighborInterface)}", $"cost {link.Cost}"),
        RouterLinkType.Virtual => new($"virtual link to {link.Id}", $"cost {link.Cost}"),
        _ => new($"link to router {link.Id}", $"cost {link.Cost}"),
    };

    private static string Suffix(LinkStateId? drInterface) => drInterface is { } id ? $" ({id})" : "";

    private static string Of(ExternalPath path) => $"type {(path.IsType2 ? 2 : 1)} metric {path.Metric}"
        + (path.ForwardingAddress.IsUnspecified ? "" : $" via {path.ForwardingAddress}")
        + (path.Tag == 0 ? "" : $" tag {path.Tag}")
        + (path.Propagates ? " P-bit" : "");
}
