using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>All that must hold once a network is left alone. The cheap checks come first, and the first fault ends a look.</summary>
internal static class Convergence
{
    public static IEnumerable<string> Faults(Network network)
    {
        var routers = network.Routers.FindAll(router => router.IsUp);
        return routers.Where(router => !router.IsRunning || !router.HasTakenEveryCommand).Select(router => $"{router} is not running.")
            .Concat(routers.SelectMany(router => router.Audit.Faults()))
            .Concat(network.Ports.Where(port => port.IsUp).SelectMany(Adjacencies))
            .Concat(network.Speakers.Where(speaker => Topology.Neighbors(speaker).Any() && !speaker.IsSettled)
                .Select(it => $"{it} is busy."))
            .Concat(Databases(network, routers))
            .Concat(AdvertisementsAndRoutes(network));
    }

    private static IEnumerable<string> AdvertisementsAndRoutes(Network network)
    {
        var world = new ExpectedNetwork(network);
        var routers = world.Routers.Values;
        foreach (var fault in routers.SelectMany(Advertisements).Concat(routers.SelectMany(router => Routes(router.Self, router.Routes()))))
            yield return fault;
    }

    private static IEnumerable<string> Adjacencies(Port port)
    {
        if (port.Status is not { State: not (InterfaceState.Down or InterfaceState.Waiting) } status)
        {
            yield return $"{port} is {port.Status?.State.ToString() ?? "not running"}.";
            yield break;
        }

        var neighbors = Topology.Neighbors(port).ToList();
        var isLan = port.Settings.Type == NetworkType.Broadcast;
        var eligible = neighbors.Append(port).Where(station => isLan && station.Settings.Priority > 0)
            .Select(NeighborId (station) => station.Address).ToList();
        var offices = new[] { status.Designation.Designated, status.Designation.Backup }.Take(eligible.Count).ToList();
        if (offices.Intersect(eligible).Count() < offices.Count
            || neighbors.OfType<Port>().Any(it => it.Status?.Designation != status.Designation))
            yield return $"{port} has elected {status.Designation}.";

        foreach (var neighbor in neighbors)
        {
            var adjacent = !isLan || offices.Contains(port.Address) || offices.Contains(neighbor.Address);
            if (port.StateOf(neighbor) != (adjacent ? NeighborState.Full : NeighborState.TwoWay))
                yield return $"{port} has {neighbor} in {port.StateOf(neighbor)}.";
        }

        foreach (var view in status.Neighbors.Where(view => view.Status.State != NeighborState.Down))
        {
            if (view.Status.Retransmissions > 0 || !neighbors.Exists(neighbor => neighbor.Address == view.Key.Address))
                yield return $"{port} is not done with {view}.";
        }
    }

    /// <summary>Each scope is flooded over its own cables: an area's over the area's, and the AS's over those of normal areas.</summary>
    private static IEnumerable<string> Databases(Network network, List<SimulatedRouter> routers)
    {
        var areas = routers.SelectMany(router => router.Configuration.Areas.Select(area => (router, area.Id, area.Type))).ToList();
        var normal = areas.FindAll(area => area.Type == AreaType.Normal);
        var scopes = areas.GroupBy(area => new Scope(area.Id), area => area.router)
            .Concat(normal.GroupBy(_ => Scope.AutonomousSystem, area => area.router));
        foreach (var scope in scopes)
        {
            var topology = new Topology(network, id => scope.Key.Area is { } only ? id == only : normal.Exists(area => area.Id == id));
            var parts = scope.Distinct().GroupBy(router => topology.From(router.Id).Keys.Min(id => id.Value));
            foreach (var fault in parts.SelectMany(connected => Databases(scope.Key, connected)))
                yield return fault;
        }

        foreach (var router in routers)
        {
            var types = router.Configuration.Areas.ToDictionary(area => area.Id, area => area.Type);
            foreach (var (_, lsa) in router.Database.Where(held => held.Lsa.IsMaxAge || !Belongs(held.Lsa.Key.Type, held.Scope, types)))
                yield return $"{router} keeps {lsa}.";
        }
    }

    private static bool Belongs(LsaType lsa, Scope scope, Dictionary<AreaId, AreaType> areas) => scope.Area is not { } id
        ? areas.ContainsValue(AreaType.Normal)
        : areas.TryGetValue(id, out var type)
            && (lsa, type) is not ((LsaType.Nssa, not AreaType.Nssa) or (LsaType.AsbrSummary, not AreaType.Normal));

    private static IEnumerable<string> Databases(Scope scope, IEnumerable<SimulatedRouter> connected)
    {
        var first = connected.First();
        var expected = Instances(first, scope);
        foreach (var router in connected)
        {
            var difference = Instances(router, scope);
            difference.SymmetricExceptWith(expected);
            foreach (var instance in difference)
                yield return $"Of {first} and {router}, only {(expected.Contains(instance) ? first : router)} has {instance} in {scope}.";
        }
    }

    private static HashSet<(LsaKey, LsaSequence, ushort)> Instances(SimulatedRouter router, Scope scope) =>
        [.. router.Database.Where(held => held.Scope == scope)
            .Select(held => (held.Lsa.Key, held.Lsa.Header.Sequence, held.Lsa.Header.Checksum))];

    /// <summary>Agreement is not enough: what goes under a router's name must be what it means to say.</summary>
    private static IEnumerable<string> Advertisements(ExpectedRoutes expected)
    {
        var (router, world) = (expected.Self, expected.World);
        var lsas = router.Database.ToLookup(held => held.Lsa.Key.Advertiser);
        var networks = router.Ports.Where(port => port.Status?.State == InterfaceState.Dr && Topology.Neighbors(port).Any());
        HashSet<(AreaId?, LsaKey)> own =
        [
            .. expected.Configuration.Areas.Select(area => (area.Id, LsaKey.OfRouter(router.Id))),
            .. networks.Select(port => (port.Area, new LsaKey(LsaType.Network, port.Address, router.Id))),
        ];
        own.SymmetricExceptWith(
            lsas[router.Id].Where(held => held.Lsa.Key.Type <= LsaType.Network).Select(held => (held.Scope.Area, held.Lsa.Key)));
        foreach (var key in own)
            yield return $"{router} is wrong about its {key}.";

        var claims = lsas[router.Id].Select(held => Claim.Of(held.Lsa, held.Scope.Area)).OfType<Claim>().ToList();
        foreach (var claim in world.Claims.Where(claim => claim.By == router.Id && !claims.Remove(claim)))
            yield return $"{router} should say {claim}.";
        foreach (var claim in claims)
            yield return $"{router} should not say {claim}.";

        foreach (var speaker in world.Network.Speakers.Where(it => it.Refreshes && expected.Near.ContainsKey((it.Peer.Area, it.Owner))))
        {
            var difference = lsas[speaker.Owner].Select(held => (held.Lsa.Key, held.Lsa.Header.Sequence)).ToHashSet();
            difference.SymmetricExceptWith(
                speaker.Advertised.Where(lsa => lsa.Key.Advertiser == speaker.Owner).Select(lsa => (lsa.Key, lsa.Header.Sequence)));
            foreach (var instance in difference)
                yield return $"{router} and {speaker} differ on {instance}.";
        }
    }

    private static IEnumerable<string> Routes(SimulatedRouter router, Dictionary<Prefix, Way> expected)
    {
        var routes = router.Core.Routes.ToDictionary(route => route.Prefix);
        foreach (var prefix in expected.Keys.Union(routes.Keys))
        {
            var (way, route) = (expected.GetValueOrDefault(prefix), routes.GetValueOrDefault(prefix));
            if (way is null || route is null || !Same(way, route))
                yield return $"{router} should reach {prefix} as [{way}], but has [{route}].";
        }

        foreach (var fault in router.Edges.SelectMany(edge => KernelRoutes(edge, expected)))
            yield return fault;
    }

    /// <summary>No fabric joins a router's edges, so each kernel has only the next hops on its own links.</summary>
    private static IEnumerable<string> KernelRoutes(SimulatedEdge edge, Dictionary<Prefix, Way> expected)
    {
        var kernel = edge.Kernel.Routes;
        foreach (var prefix in expected.Keys.Union(kernel.Keys))
        {
            var way = expected.GetValueOrDefault(prefix);
            var own = way?.Hops.Where(hop => hop.Interface.Edge == edge.Name).ToHashSet() ?? [];
            var discards = way is { IsConnected: false, Hops.Count: 0 };
            var isWanted = discards || (own.Count > 0 && own.All(hop => hop.Address != Ipv4Address.Any));
            isWanted &= !edge.Links.Any(link => link.IsUp && link.Addresses.Any(address => address.Network == prefix));
            if (kernel.TryGetValue(prefix, out var hops) ? !isWanted || !own.SetEquals(hops) : isWanted)
                yield return $"{edge} should reach {prefix} as [{way}], but its kernel has {hops}.";
        }

        if (edge.Kernel.HasStaleRoutes || edge.Kernel.UnusedGroups > 0)
            yield return $"The kernel of {edge} keeps stale routes or unused groups.";
    }

    private static bool Same(Way way, Route route) =>
        (way.Type, way.Cost) == (route.Type, route.Cost) && way.Hops.SetEquals(route.NextHops);
}
