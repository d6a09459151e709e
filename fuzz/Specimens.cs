using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Fuzz;

/// <summary>
/// Every type of LSA and packet, from Pawl's own encoders, as the neighbor of router 10.255.0.1 on 10.0.1.0/24 would send them.
/// </summary>
internal static class Specimens
{
    public static readonly RouterId Self = RouterId.Parse("10.255.0.1");
    public static readonly RouterId Peer = RouterId.Parse("10.255.255.1");
    public static readonly Ipv4Address PeerAddress = Ipv4Address.Parse("10.0.1.2");

    public static readonly AuthenticationSettings[] Modes = [.. Enum.GetValues<AuthenticationMode>().Select(mode => Keying.Of(mode))];

    private static readonly RouterId Far = RouterId.Parse("10.255.0.3");
    private static readonly Prefix Lan = Prefix.Parse("10.0.9.0/24");
    private static readonly Prefix Outside = Prefix.Parse("198.51.100.0/24");
    private static readonly Ipv4Address Dr = Ipv4Address.Parse("10.0.9.1");

    public static Lsa[] Lsas() =>
    [
        Make(LsaKey.OfRouter(Peer), RouterLsa.Body(RouterBits.AreaBorder | RouterBits.AsBoundary,
        [
            new(RouterLinkType.PointToPoint, new(Self.Value), PeerAddress, 10),
            new(RouterLinkType.Transit, Dr, Dr, 10),
            new(RouterLinkType.Virtual, new(Self.Value), PeerAddress, 10),
            RouterLink.Stub(Prefix.Parse("10.0.1.0/24"), 10),
        ])),
        Make(new(LsaType.Network, Dr, Peer), NetworkLsa.Body(Lan.Mask, [Peer, Far])),
        Make(LsaKey.OfRouter(Far), RouterLsa.Body(RouterBits.AsBoundary, [new(RouterLinkType.Transit, Dr, new(Dr.Value + 1), 1)])),
        Make(new(LsaType.Summary, Outside.Address.ToIpv4(), Peer), SummaryLsa.Body(Outside.Mask, 5)),
        Make(new(LsaType.AsbrSummary, new(Far.Value), Peer), SummaryLsa.Body(Ipv4Address.Any, 5)),
        Make(new(LsaType.External, Outside.Address.ToIpv4(), Far), ExternalLsa.Body(Outside.Mask, true, 20)),
        Make(new(LsaType.Nssa, Outside.Address.ToIpv4(), Peer), ExternalLsa.Body(Outside.Mask, false, 20, Dr), ExternalLsa.PropagateBit),
        Make(GraceLsa.KeyOf(Peer), GraceLsa.Body(60, PeerAddress)),
        Make(RouterInformation.KeyOf(Peer), RouterInformation.Body("peer", true, true)),
        Make(LsaKey.OfRouter(Self), RouterLsa.Body(default, [RouterLink.Stub(Lan, 1)])),
        Make(new(LsaType.External, Outside.Address.ToIpv4(), Self), ExternalLsa.Body(Outside.Mask, true, 20)),
    ];

    public static PacketBody[] Bodies() =>
    [
        new Hello(Lan.Mask, 1, OspfOptions.External, 1, 4, PeerAddress, default, [Self]),
        new DatabaseDescription(1500, OspfOptions.External | OspfOptions.Opaque, DescriptionBits.Opening, 1, []),
        new DatabaseDescription(1500, OspfOptions.External | OspfOptions.Opaque, DescriptionBits.Master, 2, [Lsas()[1].Header]),
        new LinkStateRequest([LsaKey.OfRouter(Self)]),
        new LinkStateUpdate([.. Lsas()]),
        new LinkStateAck([Lsas()[0].Header]),
    ];

    public static byte[] Sign(PacketBody body, AuthenticationSettings settings)
    {
        using var authenticator = new Authenticator(settings);
        return authenticator.Sign(body, new(Peer, default, PeerAddress), settings.Chain.SendKey(Timeline.Epoch), SequenceNumber.Of(1, 99));
    }

    public static byte[] BytesOf(PacketBody body)
    {
        var bytes = new byte[V2Packets.Codec.SizeOf(body)];
        V2Packets.Codec.WriteBody(body, bytes);
        return bytes;
    }

    public static byte[] BytesOf(Lsa lsa)
    {
        var bytes = new byte[lsa.Length];
        lsa.Write(bytes);
        return bytes;
    }

    /// <summary>Gives bytes the length and the checksum that a fuzzer would hardly ever guess.</summary>
    public static Lsa Mend(byte[] bytes)
    {
        bytes.AsSpan().Put16(LsaHeader.Size - 2, bytes.Length);
        FletcherChecksum.Fill(bytes);
        return new(bytes);
    }

    private static Lsa Make(LsaKey key, byte[] body, OspfOptions options = OspfOptions.External) =>
        Lsa.Create(key, options, LsaSequence.Initial.Next().Next(), body);
}
