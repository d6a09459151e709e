using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routers;

/// <summary>A router, and the name that it gives in its router information (RFC 5642).</summary>
public sealed record NamedRouter(RouterId Id, string Name)
{
    internal static IEnumerable<NamedRouter> In(LinkStateDatabase database) =>
        database.Of(LsaType.OpaqueArea).Concat(database.Of(LsaType.OpaqueAs)).Concat(database.Of(LsaType.RouterInformation))
            .Where(entry => !entry.Lsa.IsMaxAge)
            .Select(entry => RouterInformation.NameIn(entry.Lsa) is { } name ? new NamedRouter(entry.Lsa.Key.Advertiser, name) : null)
            .OfType<NamedRouter>()
            .DistinctBy(named => named.Id);
}
