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
            .Concat(routers.SelectMany(Instances))
            .Concat(routers.SelectMany(router => router.Audit.Faults()))
            .Concat(network.Ports.Where(port => port.IsUp).SelectMany(Adjacencies))
            .Concat(network.Speakers.Where(speaker => Topology.Neighbors(speaker).Any() && !speaker.IsSettled)
                .Select(it => $"{it} is busy."))
            .Concat(network.Protocols.SelectMany(protocol => Databases(network, protocol)))
            .Concat(network.Protocols.SelectMany(protocol => AdvertisementsAndRoutes(network, protocol)));
    }

    /// <summary>It runs the protocols that it is configured with, and nothing is left of the others.</summary>
    private static IEnumerable<string> Instances(SimulatedRouter router)
    {
        if (!router.Cores.Select(core => core.Configuration.Protocol).Order().SequenceEqual(router.Protocols.Order()))
            yield return $"{router} runs other protocols than {string.Join(", ", router.Protocols)}.";
        foreach (var gone in router.Instances.Where(instance => !instance.IsUp))
        {
            foreach (var port in gone.Ports.Where(port => port.Status is { State: not InterfaceState.Down }))
                yield return $"{port} still runs.";
            foreach (var edge in router.Edges.Where(edge => !router.Audit.HasRolledBack && gone.KernelOf(edge).Routes.Count > 0))
                yield return $"{edge} keeps routes of {gone}.";
        }
    }

    private static IEnumerable<string> AdvertisementsAndRoutes(Network network, RoutingProtocol protocol)
    {
        var world = new ExpectedNetwork(network, protocol);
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
            .Select(station => station.Id).ToList();
        var offices = new[] { status.Designation.Designated, status.Designation.Backup }.Take(eligible.Count).ToList();
        if (offices.Intersect(eligible).Count() < offices.Count
            || neighbors.OfType<Port>().Any(it => it.Status?.Designation != status.Designation))
            yield return $"{port} has elected {status.Designation}.";

        foreach (var neighbor in neighbors)
        {
            var adjacent = !isLan || offices.Contains(port.Id) || offices.Contains(neighbor.Id);
            if (port.StateOf(neighbor) != (adjacent ? NeighborState.Full : NeighborState.TwoWay))
                yield return $"{port} has {neighbor} in {port.StateOf(neighbor)}.";
        }

        foreach (var view in status.Neighbors.Where(view => view.Status.State != NeighborState.Down))
        {
            if (view.Status.Retransmissions > 0 || !neighbors.Exists(neighbor => neighbor.Source == view.Key.Address))
                yield return $"{port} is not done with {view}.";
        }
    }

    /// <summary>Each scope is flooded over its own cables: an area's over the area's, and the AS's over those of normal areas.</summary>
    private static IEnumerable<string> Databases(Network network, RoutingProtocol protocol)
    {
        var routers = network.Instances.Where(router => router.Protocol == protocol && router.IsUp).ToList();
        var areas = routers.SelectMany(router => router.Configuration.Areas.Select(area => (router, area.Id, area.Type))).ToList();
        var normal = areas.FindAll(area => area.Type == AreaType.Normal);
        var scopes = areas.GroupBy(area => new Scope(area.Id), area => area.router)
            .Concat(normal.GroupBy(_ => Scope.AutonomousSystem, area => area.router));
        foreach (var scope in scopes)
        {
            var topology = new Topology(
                network, protocol, id => scope.Key.Area is { } only ? id == only : normal.Exists(area => area.Id == id));
            var parts = scope.Distinct().GroupBy(router => topology.From(router.Id).Keys.Min(id => id.Value));
            foreach (var fault in parts.SelectMany(connected => Databases(scope.Key, connected)))
                yield return fault;
        }

        var onLinks = routers.SelectMany(router => router.Database.Where(held => held.Scope.Link is not null), (it, held) => (it.Id, held))
            .ToLookup(it => (it.Id, it.held.Scope), it => VersionOf(it.held.Lsa));
        foreach (var port in routers.SelectMany(router => router.Ports))
        {
            foreach (var far in Topology.Gateways(port).OfType<Port>())
            {
                foreach (var instance in onLinks[(port.Owner, ScopeOf(port))].Except(onLinks[(far.Owner, ScopeOf(far))]))
                    yield return $"Of {port} and {far}, only the first has {instance}.";
            }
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

    private static IEnumerable<string> Databases(Scope scope, IEnumerable<SimulatedInstance> connected)
    {
        var first = connected.First();
        var expected = Versions(first, scope);
        foreach (var router in connected)
        {
            var difference = Versions(router, scope);
            difference.SymmetricExceptWith(expected);
            foreach (var instance in difference)
                yield return $"Of {first} and {router}, only {(expected.Contains(instance) ? first : router)} has {instance} in {scope}.";
        }
    }

    private static HashSet<(LsaKey, LsaSequence, ushort)> Versions(SimulatedInstance router, Scope scope) =>
        [.. router.Database.Where(held => held.Scope == scope).Select(held => VersionOf(held.Lsa))];

    private static (LsaKey, LsaSequence, ushort) VersionOf(Lsa lsa) => (lsa.Key, lsa.Header.Sequence, lsa.Header.Checksum);

    private static Scope ScopeOf(Port port) => new(port.Area, port.Name.ToString());

    /// <summary>The LSAs that describe a router's links. Under OSPFv3 it chooses their IDs, and only routes can judge them.</summary>
    private static IEnumerable<(Scope, LsaType, LinkStateId?)> OwnTopology(ExpectedRoutes expected)
    {
        var (router, isV2) = (expected.Self, expected.Self.Protocol == RoutingProtocol.Ospfv2);
        var up = router.Ports.FindAll(port => port.IsUp);
        foreach (var area in expected.Configuration.Areas.ToList())
        {
            yield return (new(area.Id), LsaType.Router, isV2 ? new LinkStateId(router.Id.Value) : null);
            var hasStubs = area.Id == router.Router.LoopbackArea || up.Exists(port => port.Area == area.Id && !port.Settings.Unnumbered
                && !(port.Settings.Type == NetworkType.Broadcast && Topology.Gateways(port).Any()));
            if (!isV2 && hasStubs)
                yield return (new(area.Id), LsaType.IntraAreaPrefix, null);
        }

        foreach (var port in up.Where(port => port.Status?.State == InterfaceState.Dr && Topology.Neighbors(port).Any()))
        {
            yield return (new(port.Area), LsaType.Network, isV2 ? new LinkStateId(port.Address.Value) : null);
            if (!isV2)
                yield return (new(port.Area), LsaType.IntraAreaPrefix, null);
        }

        foreach (var port in up.Where(_ => !isV2))
            yield return (ScopeOf(port), LsaType.Link, null);
    }

    /// <summary>Agreement is not enough: what goes under a router's name must be what it means to say.</summary>
    private static IEnumerable<string> Advertisements(ExpectedRoutes expected)
    {
        var (router, world) = (expected.Self, expected.World);
        var lsas = router.Database.ToLookup(held => held.Lsa.Key.Advertiser);
        var hasFixedIds = router.Protocol == RoutingProtocol.Ospfv2;
        var own = lsas[router.Id]
            .Where(held => held.Lsa.Key.Type is <= LsaType.Network or LsaType.Link or LsaType.IntraAreaPrefix or LsaType.Grace)
            .Select(held => (held.Scope, held.Lsa.Key.Type, hasFixedIds ? held.Lsa.Key.Id : (LinkStateId?)null))
            .ToList();
        foreach (var lsa in OwnTopology(expected).Where(lsa => !own.Remove(lsa)))
            yield return $"{router} lacks its {lsa}.";
        foreach (var lsa in own)
            yield return $"{router} should not have its {lsa}.";

        var claims = lsas[router.Id].Select(held => Claim.Of(held.Lsa, held.Scope.Area)).OfType<Claim>().ToList();
        foreach (var claim in world.Claims.Where(claim => claim.By == router.Id && !claims.Remove(claim)))
            yield return $"{router} should say {claim}.";
        foreach (var claim in claims)
            yield return $"{router} should not say {claim}.";

        foreach (var speaker in world.Speakers.Where(it => it.Refreshes && expected.Near.ContainsKey((it.Peer.Area, it.Owner))))
        {
            var difference = lsas[speaker.Owner].Select(held => (held.Lsa.Key, held.Lsa.Header.Sequence)).ToHashSet();
            difference.SymmetricExceptWith(speaker.Advertised
                .Where(lsa => lsa.Key.Advertiser == speaker.Owner && (lsa.Key.Type != LsaType.Link || speaker.Peer.Owner == router.Id))
                .Select(lsa => (lsa.Key, lsa.Header.Sequence)));
            foreach (var instance in difference)
                yield return $"{router} and {speaker} differ on {instance}.";
        }
    }

    private static IEnumerable<string> Routes(SimulatedInstance router, Dictionary<Prefix, Way> expected)
    {
        var routes = router.Core.Routes.ToDictionary(route => route.Prefix);
        foreach (var prefix in expected.Keys.Union(routes.Keys))
        {
            var (way, route) = (expected.GetValueOrDefault(prefix), routes.GetValueOrDefault(prefix));
            if (way is null || route is null || !Same(way, route))
                yield return $"{router} should reach {prefix} as [{way}], but has [{route}].";
        }

        foreach (var fault in router.Router.Edges.SelectMany(edge => KernelRoutes(router, edge, expected)))
            yield return fault;
    }

    /// <summary>No fabric joins a router's edges, so each kernel has only the next hops on its own links.</summary>
    private static IEnumerable<string> KernelRoutes(SimulatedInstance router, SimulatedEdge edge, Dictionary<Prefix, Way> expected)
    {
        var model = router.KernelOf(edge);
        var kernel = model.Routes;
        var connected = edge.Links.Where(link => link.IsUp).SelectMany(link => link.AddressesOf(router.Protocol.Family)).ToList();
        foreach (var prefix in expected.Keys.Union(kernel.Keys))
        {
            var way = expected.GetValueOrDefault(prefix);
            var own = way?.Hops.Where(hop => hop.Interface.Edge == edge.Name).ToHashSet() ?? [];
            var discards = way is { IsConnected: false, Hops.Count: 0 };
            var isWanted = discards || (own.Count > 0 && own.All(hop => hop.Address != IpAddress.None));
            isWanted &= !connected.Exists(address => address.Network == prefix);
            if (kernel.TryGetValue(prefix, out var hops) ? !isWanted || !own.SetEquals(hops) : isWanted)
                yield return $"{router} should reach {prefix} as [{way}], but the kernel of {edge} has {hops}.";
        }

        if (model.HasStaleRoutes || model.UnusedGroups > 0)
            yield return $"The kernel of {edge} keeps stale routes or unused groups of {router}.";
    }

    private static bool Same(Way way, Route route) =>
        (way.Type, way.Cost) == (route.Type, route.Cost) && way.Hops.SetEquals(route.NextHops);
}
