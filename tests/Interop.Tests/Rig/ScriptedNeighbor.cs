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
        using var authenticator = Settings.Keying.Authenticator();
        var sender = new Sender(RouterId.Parse(Node.Id), AreaId.Backbone, Link.Address(Node));
        var key = authenticator.Settings.Chain.SendKey(DateTimeOffset.UtcNow);
        return new(sender.Address.ToIpv4(), Ipv4Address.AllSpfRouters, authenticator.Sign(body, sender, key, SequenceNumber.Of(bootCount, counter)));
    }

    public void Send(params Packet[] packets) => Injector.Send(Node, Link, packets);
}
