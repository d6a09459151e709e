using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <param name="Forwarding">For the type 7 LSAs that need one.</param>
/// <param name="IsChosen">It is the area's <c>forwarding-address</c>, and so for all of them.</param>
internal readonly record struct NssaScope(AreaId Area, IpAddress Forwarding, bool IsChosen);

/// <summary>
/// The areas that externals are originated into, and every other input that all of them share. If it changes, all are recomputed.
/// </summary>
/// <param name="Lans">A gateway in one of them can be a forwarding address.</param>
internal sealed record ExternalScopes(
    RouterConfiguration Configuration, bool IsBorder, bool IsStubRouter, bool HasNormalArea, ValueList<NssaScope> Nssas,
    ValueList<OwnPrefix> Lans)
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
            [.. areas[AreaType.Nssa].Select(area => Of(inside, area))],
            local.Configuration.Externals.NeedsKernelGateways() ? [.. local.Areas.SelectMany(area => area.Lans)] : []);
    }

    /// <summary>RFC 3101 §2.5 (3): other routers ignore an LSA unless an intra-area route leads to its forwarding address.</summary>
    private static NssaScope Of(InternalRoutes inside, LocalArea nssa) => nssa.Settings.ForwardingAddresses
        .Where(address => inside.LongestMatch(address) is (_, { Type: RouteType.IntraArea } way) && way.Area == nssa.Area)
        .Select(address => new NssaScope(nssa.Area, address, IsChosen: true))
        .FirstOrDefault(new NssaScope(nssa.Area, nssa.ForwardingAddress, IsChosen: false));
}
