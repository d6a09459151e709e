using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Fuzz.Targets;

/// <summary>
/// Packets from a neighbor that has the key, into a simulated router. The first byte chooses the mode, the type of network, how
/// far the adjacency has come, and the protocol. Each step is a body that is then signed, or a whole packet that is not.
/// </summary>
internal sealed class NeighborTarget : ITarget
{
    private const int Broadcast = 0x04;
    private const int Slave = 0x08;
    private const int Silent = 0x10;
    private const int ProtocolShift = 5;
    private const int TypeMask = 0x07;
    private const int Pause = 0x08;

    public IEnumerable<byte[]> Seeds()
    {
        foreach (var specimens in Specimens.All)
        {
            var protocol = (int)specimens.Protocol << ProtocolShift;
            byte[] all = [.. specimens.Bodies().SelectMany(body => Steps.Write((int)body.Type, specimens.BytesOf(body)))];
            foreach (var scene in (int[])[3 | Silent, 2 | Silent | Broadcast, 3 | Slave])
                yield return [(byte)(protocol | scene), .. all];
            foreach (var body in specimens.Bodies())
                yield return [(byte)(protocol | 3), .. Steps.Write((int)body.Type | Pause, specimens.BytesOf(body))];
            foreach (var mode in specimens.OwnModes)
                yield return [(byte)(protocol | (int)mode.Mode), .. Steps.Write(0, specimens.Sign(specimens.Bodies()[0], mode))];
        }
    }

    public void Run(byte[] input)
    {
        if (input is not [var scene, .. var steps])
            return;

        var specimens = Specimens.Of(scene >> ProtocolShift);
        var mode = (AuthenticationMode)(scene & 3);
        if (mode == AuthenticationMode.Simple && specimens.Protocol != RoutingProtocol.Ospfv2)
            return;

        var network = new Network(0, specimens.Protocol);
        network.Settings = network.Settings with { Authentication = Keying.Of(mode) };
        var router = network.AddRouter();
        var segment = (scene & Broadcast) != 0 ? network.Lan(router) : network.Link(router);
        var speaker = new Speaker(network.Time, router[segment], (scene & Slave) != 0 ? RouterId.Parse("10.254.0.1") : Specimens.Peer)
        {
            Answers = (scene & Silent) == 0,
            Refreshes = false,
            TakesOpaque = true,
        };
        segment.Stations.Add(speaker);
        network.Run((scene & Broadcast) != 0 ? 6 : 2.5);
        foreach (var (control, bytes) in Steps.Read(steps))
        {
            if ((control & TypeMask) == 0)
                router[segment].Hear(new(speaker.Source, specimens.Codec.AllSpfRouters, bytes));
            else if (Body(specimens, (PacketType)(control & TypeMask), bytes) is { } body)
                speaker.Send(body);
            network.Run((control & Pause) != 0 ? 1.1 : 0.05);
        }

        network.Run(2.5);
        Assert.NotNull(router[segment].Status);
    }

    /// <summary>Null for a malformed body, which ends at the parser. The target for packets covers that.</summary>
    private static PacketBody? Body(Specimens specimens, PacketType type, byte[] bytes) => specimens.Codec.ReadBody(type, bytes) switch
    {
        LinkStateUpdate update => new LinkStateUpdate([.. update.Lsas.Select(lsa => specimens.Mend(Specimens.BytesOf(lsa)))]),
        var other => other,
    };
}
