using Pawl.Protocol;
using Pawl.Protocol.V3;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Makes the packets that a router on a node would send, under any sequence number. It sends nothing by itself.</summary>
public sealed record ScriptedNeighbor(Node Node, Link Link, OspfInterface Settings)
{
    public Packet Hello(uint bootCount, uint counter)
    {
        var hello = new Hello(
            Ipv4Address.Parse("255.255.255.0"), (ushort)Settings.Hello, OspfOptions.External, 1, (uint)Settings.Dead, default, default, []);
        return Sign(hello, bootCount, counter);
    }

    public Packet Sign(PacketBody body, uint bootCount = 0, uint counter = 0)
    {
        var protocol = Node.Protocols[0];
        using var authenticator = Settings.Under(protocol).Keying.Authenticator(protocol);
        var instance = protocol == RoutingProtocol.Ospfv3Ipv4 ? V3Packets.FirstIpv4Instance : default;
        var sender = new Sender(RouterId.Parse(Node.Id), AreaId.Backbone, protocol.Transport.OnLink(Link.Address(Node)), instance);
        var key = authenticator.Settings.Chain.SendKey(DateTimeOffset.UtcNow);
        var group = protocol.Dialect.Packets.AllSpfRouters;
        return new(sender.Address, group, authenticator.Sign(body, sender, key, SequenceNumber.Of(bootCount, counter), group));
    }

    public void Send(params Packet[] packets) => Injector.Send(Node, Link, packets);
}
