using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <param name="Metric">Of a type 2 external, else zero.</param>
/// <param name="Distance">The rest of the cost.</param>
internal sealed record Way(RouteType Type, uint Metric, uint Distance, HashSet<NextHop> Hops)
{
    public uint Cost => Type == RouteType.External2 ? Metric : Distance;

    public bool IsConnected => Hops.Any(hop => hop.Address == Ipv4Address.Any);

    public override string ToString() => $"{Type} at {Cost} by {string.Join(", ", Hops)}";
}

/// <summary>The routes that one router of a single area should have, from the topology and from what the speakers say.</summary>
internal sealed class ExpectedRoutes
{
    private readonly Dictionary<RouterId, Way> _routers = [];
    private readonly Dictionary<RouterId, Way> _boundaryRouters = [];

    public ExpectedRoutes(Network network, Topology topology, SimulatedRouter self)
    {
        // A neighbor is a next hop if the rest of the way from it makes up the shortest distance.
        foreach (var (router, distance) in topology.From(self.Id).Where(reached => reached.Key != self.Id))
        {
            var hops = self.Ports.SelectMany(port => Topology.Gateways(port)
                .Where(gateway => port.Settings.Cost + topology.From(gateway.Owner)[router] == distance)
                .Select(gateway => new NextHop(port.Name, gateway.Address)));
            _routers[router] = new(RouteType.IntraArea, 0, distance, [.. hops]);
        }

        AddConnected(self);
        foreach (var router in network.Routers.Where(router => _routers.ContainsKey(router.Id)))
            Offer(Routes, router.Loopback, _routers[router.Id]);
        foreach (var (router, way) in _routers)
        {
            foreach (var station in topology.Stations[router].Where(station => !station.Settings.Unnumbered))
                Offer(Routes, station.Segment.Prefix, way with { Distance = way.Distance + station.Settings.Cost });
        }

        var speakers = network.Speakers.FindAll(speaker => _routers.ContainsKey(speaker.Owner));
        speakers.ForEach(AddSummaries);
        var inside = Routes.OrderByDescending(route => route.Key.Length).ToList();
        foreach (var lsa in speakers.SelectMany(speaker => speaker.Advertised).Where(lsa => lsa.Key.Type == LsaType.External))
            AddExternal(lsa, inside, self);
    }

    public Dictionary<Prefix, Way> Routes { get; } = [];

    private static void Offer<TKey>(Dictionary<TKey, Way> best, TKey key, Way way)
        where TKey : notnull
    {
        var order = best.TryGetValue(key, out var old)
            ? (way.Type, way.Metric, way.Distance).CompareTo((old.Type, old.Metric, old.Distance))
            : -1;
        if (order <= 0)
            best[key] = order < 0 ? way : way with { Hops = [.. way.Hops, .. best[key].Hops] };
    }

    private void AddConnected(SimulatedRouter self)
    {
        Offer(Routes, self.Loopback, new(RouteType.IntraArea, 0, 0, [new(InterfaceName.Parse("lo"), Ipv4Address.Any)]));
        foreach (var port in self.Ports.Where(port => port.IsUp && !port.Settings.Unnumbered))
            Offer(Routes, port.Segment.Prefix, new(RouteType.IntraArea, 0, port.Settings.Cost, [new(port.Name, Ipv4Address.Any)]));
    }

    private void AddSummaries(Speaker speaker)
    {
        var border = _boundaryRouters[speaker.Owner] = _routers[speaker.Owner];
        foreach (var lsa in speaker.Advertised.Where(lsa => lsa.Key.Type is LsaType.Summary or LsaType.AsbrSummary))
        {
            var summary = new SummaryLsa(lsa);
            var way = border with { Type = RouteType.InterArea, Distance = border.Distance + summary.Metric };
            if (summary.Metric == SummaryLsa.Unreachable)
                continue;
            if (lsa.Key.Type == LsaType.AsbrSummary)
                Offer(_boundaryRouters, new(lsa.Key.Id.Value), way);
            else if (summary.Prefix is { } prefix)
                Offer(Routes, prefix, way);
        }
    }

    private void AddExternal(Lsa lsa, List<KeyValuePair<Prefix, Way>> inside, SimulatedRouter self)
    {
        var external = new ExternalLsa(lsa);
        var (exit, forwarding) = (_boundaryRouters.GetValueOrDefault(lsa.Key.Advertiser), external.ForwardingAddress);
        if (exit is not null && forwarding != Ipv4Address.Any)
        {
            var isOwn = self.Links.Any(link => link.Addresses.Any(address => address.Local == forwarding));
            exit = isOwn ? null : inside.Find(route => route.Key.Contains(forwarding)).Value;
        }

        if (exit is null || external.Metric == SummaryLsa.Unreachable || external.Prefix is not { } prefix)
            return;

        HashSet<NextHop> hops = [.. exit.Hops.Select(hop => hop.Address == Ipv4Address.Any ? hop with { Address = forwarding } : hop)];
        Offer(Routes, prefix, external.IsType2
            ? new(RouteType.External2, external.Metric, exit.Distance, hops)
            : new(RouteType.External1, 0, exit.Distance + external.Metric, hops));
    }
}
