using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>All that must hold once a network is left alone. The cheap checks come first, and the first fault ends a look.</summary>
internal static class Convergence
{
    public static IEnumerable<string> Faults(Network network)
    {
        var (routers, topology) = (network.Routers.FindAll(router => router.IsUp), new Topology(network));
        return routers.Where(router => router.Process is null).Select(router => $"{router} has no process.")
            .Concat(network.Ports.Where(port => port.IsUp).SelectMany(Adjacencies))
            .Concat(network.Speakers.Where(speaker => Topology.Neighbors(speaker).Any() && !speaker.IsSettled)
                .Select(it => $"{it} is busy."))
            .Concat(routers.GroupBy(router => topology.From(router.Id).Keys.Min(id => id.Value)).SelectMany(Databases))
            .Concat(routers.SelectMany(router => Advertisements(network, topology, router)))
            .Concat(routers.SelectMany(router => Routes(router, new ExpectedRoutes(network, topology, router).Routes)));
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
            .Select(station => station.Address).ToList();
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

    private static IEnumerable<string> Databases(IEnumerable<SimulatedRouter> connected)
    {
        var first = connected.First();
        var expected = Instances(first);
        foreach (var router in connected)
        {
            var difference = Instances(router);
            difference.SymmetricExceptWith(expected);
            foreach (var (key, _, _) in difference)
                yield return $"{first} has [{first.Find(key)}] and {router} has [{router.Find(key)}].";
            foreach (var flushed in router.Database.Where(held => held.Lsa.IsMaxAge))
                yield return $"{router} keeps {flushed.Lsa}.";
        }
    }

    private static HashSet<(LsaKey, LsaSequence, ushort)> Instances(SimulatedRouter router) =>
        [.. router.Database.Select(held => (held.Lsa.Key, held.Lsa.Header.Sequence, held.Lsa.Header.Checksum))];

    /// <summary>Agreement is not enough: what goes under a router's name must be what it means to say.</summary>
    private static IEnumerable<string> Advertisements(Network network, Topology topology, SimulatedRouter router)
    {
        var lsas = router.Database.Select(held => held.Lsa).ToLookup(lsa => lsa.Key.Advertiser);
        var networks = router.Ports.Where(port => port.Status?.State == InterfaceState.Dr && Topology.Neighbors(port).Any());
        HashSet<LsaKey> own =
            [LsaKey.OfRouter(router.Id), .. networks.Select(port => new LsaKey(LsaType.Network, port.Address, router.Id))];
        if (!own.SetEquals(lsas[router.Id].Select(lsa => lsa.Key)))
            yield return $"{router} advertises {string.Join("; ", lsas[router.Id])}.";

        foreach (var speaker in network.Speakers.Where(speaker => speaker.Refreshes && topology.From(router.Id).ContainsKey(speaker.Owner)))
        {
            var difference = lsas[speaker.Owner].Select(lsa => (lsa.Key, lsa.Header.Sequence)).ToHashSet();
            difference.SymmetricExceptWith(
                speaker.Advertised.Where(lsa => lsa.Key.Advertiser == speaker.Owner).Select(lsa => (lsa.Key, lsa.Header.Sequence)));
            foreach (var instance in difference)
                yield return $"{router} and {speaker} differ on {instance}.";
        }
    }

    private static IEnumerable<string> Routes(SimulatedRouter router, Dictionary<Prefix, Way> expected)
    {
        var (routes, kernel) = (router.Core.Routes.ToDictionary(route => route.Prefix), router.Kernel.Routes);
        foreach (var prefix in expected.Keys.Union(routes.Keys).Union(kernel.Keys))
        {
            var (way, route) = (expected.GetValueOrDefault(prefix), routes.GetValueOrDefault(prefix));
            if (way is null || route is null ? way is not null || route is not null : !Same(way, route))
                yield return $"{router} should reach {prefix} as [{way}], but has [{route}].";
            if (way is { IsConnected: false } ? !way.Hops.SetEquals(kernel.GetValueOrDefault(prefix)) : kernel.ContainsKey(prefix))
                yield return $"{router} should reach {prefix} as [{way}], but its kernel has {kernel.GetValueOrDefault(prefix)}.";
        }

        if (router.Kernel.HasStaleRoutes || router.Kernel.UnusedGroups > 0)
            yield return $"The kernel of {router} keeps stale routes or unused groups.";
    }

    private static bool Same(Way way, Route route) =>
        (way.Type, way.Cost) == (route.Type, route.Cost) && way.Hops.SetEquals(route.NextHops);
}
