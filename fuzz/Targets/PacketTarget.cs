using Pawl.Cli.Tests.Inspection;
using Pawl.Edge.Linux.Sockets;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Fuzz.Targets;

/// <summary>
/// What a raw socket reads, verified under each mode, decoded, and encoded again. That is an IPv4 packet, or for IPv6 the payload alone.
/// </summary>
internal sealed class PacketTarget : ITarget
{
    private static readonly Specimens V3 = Specimens.Of((int)RoutingProtocol.Ospfv3);

    private readonly ILookup<RoutingProtocol, Authenticator> _authenticators = Specimens.All
        .SelectMany(specimens => specimens.OwnModes, (specimens, settings) => (specimens.Protocol, Settings: settings))
        .ToLookup(each => each.Protocol, each => new Authenticator(each.Settings, each.Protocol));

    public IEnumerable<byte[]> Seeds() =>
        from specimens in Specimens.All
        from mode in specimens.OwnModes
        from body in specimens.Bodies()
        let packet = specimens.Sign(body, mode)
        select specimens.Protocol == RoutingProtocol.Ospfv2 ? Frames.Ip(packet, $"{specimens.Source}") : packet;

    public void Run(byte[] input)
    {
        var datagram = Ipv4Packet.Read(input) ?? new(V3.Source, V3.Codec.AllSpfRouters, input);
        PacketHeader.VirtualSender(datagram);
        var packet = datagram.Payload.Span;
        if (!PacketHeader.TryRead(packet, out var header))
            return;
        foreach (var authenticator in _authenticators[header.Protocol])
        {
            var verdict = authenticator.Verify(packet, header, datagram.Source, Timeline.Epoch, out _, datagram.Destination);
            if (verdict is Verdict.BadDigest or Verdict.UnknownKey)
                NearMisses.Explain(packet, header, datagram.Source, authenticator.Settings.Chain.Keys);
        }

        if (header.ReadBody(packet) is not { } body)
            return;
        var specimens = Specimens.Of((int)header.Protocol);
        var encoded = specimens.BytesOf(body);
        Assert.Equal(encoded, specimens.BytesOf(Assert.IsType<PacketBody>(header.Codec.ReadBody(header.Type, encoded), exactMatch: false)));
        foreach (var lsa in (body as LinkStateUpdate)?.Lsas ?? [])
        {
            if (specimens.Mend(Specimens.BytesOf(lsa)) is var mended && mended.Check() == Verdict.Ok)
                Assert.NotNull(LsaDetails.Of(mended).ToString());
        }
    }
}
