using Pawl.Cli.Tests.Inspection;
using Pawl.Edge.Linux.Sockets;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Fuzz.Targets;

/// <summary>An IP packet as a raw socket reads it: verified under each AuType, decoded, and encoded again.</summary>
internal sealed class PacketTarget : ITarget
{
    private readonly Authenticator[] _authenticators = [.. Specimens.Modes.Select(settings => new Authenticator(settings))];

    public IEnumerable<byte[]> Seeds() =>
        Specimens.Modes.SelectMany(mode => Specimens.Bodies().Select(body => Frames.Ip(Specimens.Sign(body, mode), "10.0.1.2")));

    public void Run(byte[] input)
    {
        if (Ipv4Packet.Read(input) is not { } datagram)
            return;

        PacketHeader.VirtualSender(datagram);
        var packet = datagram.Payload.Span;
        if (!PacketHeader.TryRead(packet, out var header))
            return;
        foreach (var authenticator in _authenticators)
        {
            if (authenticator.Verify(packet, header, datagram.Source, Timeline.Epoch, out _) is Verdict.BadDigest or Verdict.UnknownKey)
                NearMisses.Explain(packet, header, datagram.Source, authenticator.Settings.Chain.Keys);
        }

        if (header.ReadBody(packet) is not { } body)
            return;
        var encoded = Specimens.BytesOf(body);
        Assert.Equal(encoded, Specimens.BytesOf(Assert.IsType<PacketBody>(V2Packets.Codec.ReadBody(header.Type, encoded), exactMatch: false)));
        foreach (var lsa in (body as LinkStateUpdate)?.Lsas ?? [])
        {
            if (Specimens.Mend(Specimens.BytesOf(lsa)) is var mended && mended.Check() == Verdict.Ok)
                Assert.NotNull(LsaDetails.Of(mended).ToString());
        }
    }
}
