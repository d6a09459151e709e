using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Cluster;

/// <summary>
/// A grain's home is the silo on its edge's host. There it needs no other host, so it goes on whichever is lost, even that of Redis.
/// </summary>
internal sealed class HomeSilos
{
    private readonly IReadOnlyList<(SiloAddress Silo, SiloView View)> _silos;
    private readonly Dictionary<EdgeName, SiloAddress> _byEdge = [];
    private readonly ILookup<string, EdgeName> _edgesOfRouters;

    /// <param name="silos">Those that take work.</param>
    public HomeSilos(IReadOnlyList<(SiloAddress Silo, SiloView View)> silos, Func<SiloAddress, SiloRole> roleOf)
    {
        _silos = silos;

        // The newest wins, since a silo that is being replaced runs beside its successor for a while.
        foreach (var (silo, view) in silos.OrderBy(taker => taker.Silo))
        {
            if (roleOf(silo).Edge is { } edge && view.Edges.Contains(edge))
                _byEdge[edge] = silo;
        }

        _edgesOfRouters = silos.SelectMany(taker => taker.View.Interfaces).Select(InterfaceKey.Parse)
            .ToLookup(key => key.Router, key => key.Name.Edge);
    }

    public IEnumerable<(string Key, SiloAddress Home)> StrayInterfaces => Strays(view => view.Interfaces, OfInterface);

    public IEnumerable<(string Key, SiloAddress Home)> StrayRouters => Strays(view => view.Routers, OfRouter);

    public SiloAddress? OfInterface(string key) => _byEdge.GetValueOrDefault(InterfaceKey.Parse(key).Name.Edge);

    /// <summary>A router that spans edges has no home. One with no running interface goes by its name.</summary>
    public SiloAddress? OfRouter(string key) =>
        _edgesOfRouters[key].DefaultIfEmpty(new(key)).Distinct().ToList() is [var edge] ? _byEdge.GetValueOrDefault(edge) : null;

    /// <summary>The view with only the grains that may run anywhere.</summary>
    public SiloView WithoutHome(SiloView view) => view with
    {
        Interfaces = [.. view.Interfaces.Where(key => OfInterface(key) is null)],
        Routers = [.. view.Routers.Where(key => OfRouter(key) is null)],
    };

    private IEnumerable<(string, SiloAddress)> Strays(Func<SiloView, ValueList<string>> keysOf, Func<string, SiloAddress?> homeOf) =>
        from taker in _silos
        from key in keysOf(taker.View)
        let home = homeOf(key)
        where home is not null && !home.Equals(taker.Silo)
        select (key, home);
}
