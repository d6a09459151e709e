using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>
/// Builds a connected network of cables and LANs, each with its own timers, MTU and keys. Few costs make many equal paths.
/// </summary>
internal static class RandomNetwork
{
    /// <param name="hellos">The Hello intervals to choose from. Long ones make long runs cheap.</param>
    public static void Build(Network network, int routers, ushort[] hellos, double clustered = 1, double severalEdges = 0)
    {
        var time = network.Time;
        time.SlowHops = time.Pick(0, 0.02, 0.3);
        AddRouter();
        while (network.Routers.Count < routers)
        {
            var old = time.Pick(network.Routers);
            Join(network, hellos, AddRouter(), old);
        }

        for (var extra = time.Random.Next((routers / 2) + 2); extra > 0; extra--)
        {
            var one = time.Pick(network.Routers);
            Join(network, hellos, one, time.Pick(network.Routers.FindAll(other => other != one)));
        }

        foreach (var port in network.Ports)
        {
            var mayAbstain = port.Owner != port.Segment.Stations[0].Owner;
            port.Settings = port.Settings with { Cost = Cost(time), Priority = time.Pick<byte>(mayAbstain ? [0, 1, 1, 2] : [1, 2]) };
        }

        for (var speakers = time.Random.Next(1, 3); speakers > 0; speakers--)
        {
            Choose(network, hellos);
            network.AddSpeaker(time.Pick(network.Routers), master: time.Chance(0.5));
        }

        SimulatedRouter AddRouter() =>
            time.Chance(clustered) ? network.AddRouter(edges: time.Chance(severalEdges) ? 2 : 1) : network.AddRouter(clustered: false);
    }

    public static ushort Cost(Timeline time) => time.Pick<ushort>(1, 10, 10, 10, 20, 30);

    public static void Join(Network network, ushort[] hellos, SimulatedRouter one, SimulatedRouter other)
    {
        var time = network.Time;
        Choose(network, hellos);
        var lan = other.Ports.Select(port => port.Segment).FirstOrDefault(segment =>
            segment.Settings.Type == NetworkType.Broadcast && segment.Stations.Count < 8 * network.Protocols.Count
            && other[segment].Area == network.Area && !one.Ports.Exists(port => port.Segment == segment));
        if (lan is not null && time.Chance(0.7))
            network.Plug(one, lan);
        else if (time.Chance(0.4))
            network.Lan(one, other);
        else
            network.AddSegment(network.Settings with { Type = NetworkType.PointToPoint, Unnumbered = time.Chance(0.2) }, one, other);
    }

    private static void Choose(Network network, ushort[] hellos)
    {
        var time = network.Time;

        // OSPFv3 has neither passwords nor MD5.
        var isV2 = network.Protocols is [RoutingProtocol.Ospfv2];
        var modes = Array.FindAll(Enum.GetValues<AuthenticationMode>(), mode => isV2 || mode != AuthenticationMode.Simple);
        var mode = time.Chance(0.4) ? AuthenticationMode.Extended : time.Pick(modes);
        var weakest = isV2 && mode != AuthenticationMode.Extended ? Algorithm.Md5 : Algorithm.HmacSha1;
        var algorithm = (Algorithm)time.Random.Next((int)weakest, 6);
        TimeSpan[] rollovers = [.. Enumerable.Range(0, time.Random.Next(3)).Select(_ => time.Seconds(5, 150))];
        var hello = time.Pick(hellos);
        network.Mtu = time.Pick(300, 576, 1500, 1500, 9000);
        network.Settings = network.Settings with
        {
            HelloInterval = hello,
            DeadInterval = hello * 4u,
            RetransmitInterval = time.Pick<ushort>(1, 2, 5),
            Authentication = Keying.Of(mode, $"k{network.Segments.Count}", algorithm, rollovers) with { StrictSequence = time.Chance(0.3) },
        };
    }
}
