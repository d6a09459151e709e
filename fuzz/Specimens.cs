using Pawl.Protocol;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Fuzz;

/// <summary>
/// Every type of LSA and packet of one protocol, from Pawl's own encoders, as the neighbor of router 10.255.0.1 on 10.0.1.0/24 would
/// send them.
/// </summary>
internal sealed class Specimens(RoutingProtocol protocol)
{
    public const uint PeerInterface = 7;

    public static readonly RouterId Self = RouterId.Parse("10.255.0.1");
    public static readonly RouterId Peer = RouterId.Parse("10.255.255.1");
    public static readonly Ipv4Address PeerAddress = Ipv4Address.Parse("10.0.1.2");
    public static readonly Specimens[] All = [.. RoutingProtocols.All.Select(protocol => new Specimens(protocol))];
    public static readonly AuthenticationSettings[] Modes = [.. Enum.GetValues<AuthenticationMode>().Select(mode => Keying.Of(mode))];

    private static readonly RouterId Far = RouterId.Parse("10.255.0.3");
    private static readonly Ipv4Address Dr = Ipv4Address.Parse("10.0.9.1");

    public RoutingProtocol Protocol => protocol;

    public PacketCodec Codec => protocol.Dialect.Packets;

    public IpAddress Source => IsV2 ? PeerAddress : IpAddress.Parse("fe80::2");

    /// <summary>OSPFv3 has no passwords, and its two other modes send the same.</summary>
    public AuthenticationSettings[] OwnModes => IsV2 ? Modes : [Modes[0], Modes[^1]];

    /// <summary>What the summary, external and NSSA LSAs are for.</summary>
    public Prefix Outside => Either("198.51.100.0/24", "2001:db8:100::/48");

    private Prefix Lan => Either("10.0.9.0/24", "2001:db8:9::/64");

    private bool IsV2 => protocol == RoutingProtocol.Ospfv2;

    /// <summary>Any byte of an input chooses a protocol.</summary>
    public static Specimens Of(int choice) => All[choice % All.Length];

    public static byte[] BytesOf(Lsa lsa)
    {
        var bytes = new byte[lsa.Length];
        lsa.Write(bytes);
        return bytes;
    }

    public Lsa[] Lsas() => IsV2 ? V2Lsas() : V3Lsas();

    public PacketBody[] Bodies() =>
    [
        new Hello(IsV2 ? Lan.Mask : default, 1, OspfOptions.External, 1, 4, new(IsV2 ? PeerAddress.Value : Peer.Value), default, [Self])
        {
            InterfaceId = IsV2 ? 0 : PeerInterface,
        },
        new DatabaseDescription(1500, OspfOptions.External | OspfOptions.Opaque, DescriptionBits.Opening, 1, []),
        new DatabaseDescription(1500, OspfOptions.External | OspfOptions.Opaque, DescriptionBits.Master, 2, [Lsas()[1].Header]),
        new LinkStateRequest([IsV2 ? LsaKey.OfRouter(Self) : new(LsaType.Router, default, Self)]),
        new LinkStateUpdate([.. Lsas()]),
        new LinkStateAck([Lsas()[0].Header]),
    ];

    public byte[] Sign(PacketBody body, AuthenticationSettings settings)
    {
        using var authenticator = new Authenticator(settings, protocol);
        var sender = new Sender(Peer, default, Source, protocol == RoutingProtocol.Ospfv3Ipv4 ? V3Packets.FirstIpv4Instance : default);
        return authenticator.Sign(body, sender, settings.Chain.SendKey(Timeline.Epoch), SequenceNumber.Of(1, 99), Codec.AllSpfRouters);
    }

    public byte[] BytesOf(PacketBody body)
    {
        var bytes = new byte[Codec.SizeOf(body)];
        Codec.WriteBody(body, bytes);
        return bytes;
    }

    /// <summary>Gives bytes the length and the checksum that a fuzzer would hardly ever guess.</summary>
    public Lsa Mend(byte[] bytes)
    {
        bytes.AsSpan().Put16(LsaHeader.Size - 2, bytes.Length);
        FletcherChecksum.Fill(bytes);
        return new(bytes, protocol);
    }

    private Lsa[] V2Lsas() =>
    [
        Make(LsaKey.OfRouter(Peer), RouterLsa.Body(RouterBits.AreaBorder | RouterBits.AsBoundary,
        [
            new(RouterLinkType.PointToPoint, new(Self.Value), PeerAddress, 10),
            new(RouterLinkType.Transit, Dr, Dr, 10),
            new(RouterLinkType.Transit, Ipv4Address.Parse("10.0.5.1"), Ipv4Address.Parse("10.0.5.2"), 10),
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

    private Lsa[] V3Lsas()
    {
        var format = protocol.Dialect.Lsas;
        var options = V3Options.Of(protocol) | OspfOptions.External;
        var ours = BorderRouter.InterfaceIds(protocol);
        var gateway = protocol.Family == IpFamily.Ipv4 ? PeerAddress : Source;
        var host = Either("10.0.9.1/32", "2001:db8:9::1/128");
        var router = new LsaKey(LsaType.Router, default, Peer);
        var network = new LsaKey(LsaType.Network, new(9), Peer);
        var toLan = new GraphLink(RouterLinkType.Transit, new(Peer.Value, 9), 10, 9, 9);
        var external = format.External(LsaType.External, Outside, new(true, 20, default, 77)).Body;
        return
        [
            Make(router, V3RouterLsa.Body(RouterBits.AreaBorder | RouterBits.AsBoundary, options,
            [
                .. ours[..^1].Select(id => new GraphLink(RouterLinkType.PointToPoint, Self, 10, PeerInterface, id)),
                new(RouterLinkType.Transit, new(Self.Value, ours[^1]), 10, PeerInterface, ours[^1]),
                new(RouterLinkType.Virtual, Self, 10, 8, 8),
            ])),
            Make(network, NetworkLsa.Body(default, [Peer, Far])),
            Make(router with { Id = new(1) }, V3RouterLsa.Body(default, options, [toLan])),
            Make(router with { Advertiser = Far }, V3RouterLsa.Body(RouterBits.AsBoundary, options, [toLan])),
            Make(new(LsaType.Link, new(PeerInterface), Peer), LinkLsa.Body(1, options, gateway, [new(Lan)])),
            Make(new(LsaType.IntraAreaPrefix, default, Peer), IntraAreaPrefixLsa.Body(router, [new(host, PrefixOptions.LocalAddress)])),
            Make(network with { Type = LsaType.IntraAreaPrefix }, IntraAreaPrefixLsa.Body(network, [new(Lan)])),
            Make(new(LsaType.Summary, new(1), Peer), format.Summary(options, Outside, 5).Body),
            Make(new(LsaType.AsbrSummary, new(1), Peer), format.AsbrSummary(options, Far, 5).Body),
            Make(new(LsaType.External, new(1), Far), external),
            Make(new(LsaType.Nssa, new(1), Peer), format.External(LsaType.Nssa, Outside, new(false, 20, host.Address, 0, true)).Body),
            Make(new(LsaType.Grace, new(PeerInterface), Peer), GraceLsa.Body(60, null)),
            Make(new(LsaType.RouterInformation, default, Peer), RouterInformation.Body("peer", true, true)),
            Make(new((LsaType)(LsaTypes.OnlyV3 | 0xA021), default, Peer), [1, 2, 3, 4]),
            Make(router with { Advertiser = Self }, V3RouterLsa.Body(default, options, [])),
            Make(new(LsaType.Link, new(ours[0]), Self), LinkLsa.Body(1, options, gateway, [])),
            Make(new(LsaType.External, new(1), Self), external),
        ];
    }

    private Prefix Either(string ipv4, string ipv6) => Prefix.Parse(protocol.Family == IpFamily.Ipv4 ? ipv4 : ipv6);

    private Lsa Make(LsaKey key, byte[] body, OspfOptions options = OspfOptions.External) =>
        Lsa.Create(key, options, LsaSequence.Initial.Next().Next(), body, protocol);
}
