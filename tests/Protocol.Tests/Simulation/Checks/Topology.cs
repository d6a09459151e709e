using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>Who can reach whom at what cost, from the cables and the settings. It reads no LSA and shares no code with Pawl.</summary>
internal sealed class Topology
{
    private readonly Dictionary<RouterId, Dictionary<RouterId, uint>> _distances = [];

    /// <param name="within">The areas whose cables count.</param>
    public Topology(Network network, RoutingProtocol protocol, Func<AreaId, bool> within) =>
        Stations = network.Segments.SelectMany(segment => segment.Stations)
            .Where(station => station.IsUp && station.Protocol == protocol && within(AreaOf(station)))
            .ToLookup(station => station.Owner);

    public ILookup<RouterId, Station> Stations { get; }

    public static AreaId AreaOf(Station station) => (station as Port ?? ((Speaker)station).Peer).Area;

    /// <summary>Those that it hears.</summary>
    public static IEnumerable<Station> Neighbors(Station station) => station.Segment.Stations
        .Where(other => other != station && other.Protocol == station.Protocol && other.IsUp && station.IsUp && !station.Segment.IsCut);

    /// <summary>Those that it can forward to. A LAN carries nothing unless somebody may be its DR.</summary>
    public static IEnumerable<Station> Gateways(Station station) =>
        station.Settings.Type != NetworkType.Broadcast
            || station.Segment.Stations.Exists(other => other.IsUp && other.Settings.Priority > 0 && other.Protocol == station.Protocol)
            ? Neighbors(station)
            : [];

    /// <summary>Bellman and Ford, where Pawl follows Dijkstra.</summary>
    public Dictionary<RouterId, uint> From(RouterId source)
    {
        if (_distances.TryGetValue(source, out var known))
            return known;

        var distances = _distances[source] = new() { [source] = 0 };
        for (Queue<RouterId> improved = new([source]); improved.TryDequeue(out var near);)
        {
            foreach (var station in Stations[near])
            {
                var cost = distances[near] + station.Settings.Cost;
                foreach (var far in Gateways(station).Where(far => cost < distances.GetValueOrDefault(far.Owner, uint.MaxValue)))
                {
                    distances[far.Owner] = cost;
                    improved.Enqueue(far.Owner);
                }
            }
        }

        return distances;
    }
}
