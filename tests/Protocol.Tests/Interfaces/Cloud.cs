using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

/// <summary>Routers on one segment that may lack multicast, and circuits between some of them.</summary>
internal sealed class Cloud
{
    private Cloud(Network network, Segment segment) => (Network, Segment) = (network, segment);

    public Network Network { get; }

    public Segment Segment { get; }

    public List<Port> Ports => [.. Segment.Stations.OfType<Port>()];

    public Port this[int index] => Ports[index];

    /// <summary>A full mesh without multicast. Every router has the same list, which is true to the priorities.</summary>
    public static Cloud Nbma(Network network, params byte[] priorities)
    {
        var cloud = Build(network, network.Settings with { Type = NetworkType.Nbma, PollInterval = 10 }, priorities.Length);
        ValueList<ConfiguredNeighbor> all =
            [.. cloud.Ports.Zip(priorities, (port, priority) => new ConfiguredNeighbor(port.Address, priority > 0))];
        foreach (var (port, priority) in cloud.Ports.Zip(priorities))
            port.Settings = port.Settings with { Priority = priority, Neighbors = all };
        cloud.Segment.Loses = packet => packet.Datagram.Destination.IsMulticast;
        return cloud;
    }

    /// <summary>Point-to-multipoint without multicast. The first router is the hub, and lists nobody; the others list the hub.</summary>
    public static Cloud Star(Network network, int routers)
    {
        var settings = network.Settings with { Type = NetworkType.PointToMultipoint, NonBroadcast = true, PollInterval = 10 };
        var cloud = Build(network, settings, routers);
        foreach (var spoke in cloud.Ports.Skip(1))
            spoke.Settings = settings with { Neighbors = [new(cloud[0].Address)] };
        cloud.Segment.Loses = packet => packet.Datagram.Destination.IsMulticast;
        return cloud;
    }

    public static Cloud Build(Network network, InterfaceSettings settings, int routers) =>
        new(network, network.AddSegment(settings, [.. Enumerable.Range(0, routers).Select(_ => network.AddRouter())]));

    public static NeighborView? ViewOf(Port port, Station other) =>
        port.Status?.Neighbors.SingleOrDefault(view => view.Key.Address == other.Address);

    public List<TimeSpan> Hellos(Port from, Port to) =>
        [.. Segment.Sent<Hello>(from).Where(sent => sent.Packet.Datagram.Destination == to.Address).Select(sent => sent.Packet.At)];

    /// <summary>Runs until the routers that are up have one database, reach each other, and have nothing to retransmit.</summary>
    public void Settle()
    {
        Network.RunUntil(IsSettled, seconds: 200);

        // A router-LSA may be waiting for MinLSInterval.
        Network.Run(6);
        Network.RunUntil(IsSettled, seconds: 200);
    }

    private bool IsSettled()
    {
        var up = Ports.FindAll(port => port.IsUp);
        return up.All(port => port.Router.IsRunning && port.Status is { } status && status.Neighbors.All(
                view => view.Status is { Retransmissions: 0, State: <= NeighborState.TwoWay or NeighborState.Full }))
            && up.All(port => up.All(other => other == port || port.Router.Kernel.Routes.ContainsKey(other.Router.Loopback)))
            && up.Select(port => string.Join(' ', port.Router.Database.Select(held => $"{held.Lsa.Key}{held.Lsa.Header.Sequence}").Order()))
                .Distinct().Count() == 1;
    }
}
