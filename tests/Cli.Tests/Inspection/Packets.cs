using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>The OSPF packets of one sender, and the key file that verifies them.</summary>
internal static class Packets
{
    public const string SecretText = "tr0ub4dor";
    public const string KeyFile = $"key-chains: {{core: [{{id: 7, algorithm: hmac-sha-256, secret: {SecretText}}}]}}";

    public static readonly Sender Sender = new(RouterId.Parse("10.255.0.1"), AreaId.Backbone, Address("192.0.2.1"));
    public static readonly Key Key = KeyOf(SecretText);
    public static readonly Ipv4Address Mask = Address("255.255.255.0");

    public static readonly Hello Hello =
        new(Mask, 10, OspfOptions.External, 1, 40, Address("192.0.2.2"), Address("192.0.2.3"), [RouterId.Parse("10.255.0.2")]);

    public static readonly ValueList<Lsa> Lsas =
    [
        LsaOf(LsaType.Router, "10.255.0.1", RouterLsa.Body(
            RouterBits.AreaBorder,
            [
                new(RouterLinkType.Transit, Address("192.0.2.2"), Sender.Address.ToIpv4(), 10),
                new(RouterLinkType.Stub, Address("10.1.0.0"), Mask, 5),
            ])),
        LsaOf(LsaType.Network, "192.0.2.1", NetworkLsa.Body(Mask, [Sender.RouterId, RouterId.Parse("10.255.0.2")])),
        LsaOf(LsaType.Summary, "10.2.0.0", SummaryLsa.Body(Mask, 30)),
        LsaOf(LsaType.External, "10.3.0.0", ExternalLsa.Body(Mask, type2: true, 20, Address("192.0.2.9"), tag: 77)),
    ];

    /// <summary>In the order of their type numbers.</summary>
    public static readonly PacketBody[] OfEachType =
    [
        Hello,
        new DatabaseDescription(1500, OspfOptions.External, DescriptionBits.More, 99, [.. Lsas.Select(lsa => lsa.Header)]),
        new LinkStateRequest([.. Lsas.Select(lsa => lsa.Key)]),
        new LinkStateUpdate(Lsas),
        new LinkStateAck([.. Lsas.Select(lsa => lsa.Header)]),
    ];

    public static Ipv4Address Address(string text) => Ipv4Address.Parse(text);

    public static Key KeyOf(string secret, Algorithm algorithm = Algorithm.HmacSha256, uint id = 7) =>
        new(new(id), algorithm, Secret.FromText(secret));

    public static byte[] Extended(uint counter = 1, uint boot = 5, PacketBody? body = null, Key? key = null, Sender? sender = null) =>
        Sign(AuthenticationMode.Extended, key ?? Key, SequenceNumber.Of(boot, counter), body, sender);

    public static byte[] Cryptographic(uint counter = 1, PacketBody? body = null, Key? key = null) =>
        Sign(AuthenticationMode.Cryptographic, key ?? Key, new(counter), body);

    public static byte[] Simple(string password) => Sign(AuthenticationMode.Simple, KeyOf(password, Algorithm.None), default);

    public static byte[] Plain(PacketBody? body = null) => Sign(AuthenticationMode.None, null, default, body);

    /// <summary>OSPFv3 from fe80::1 to AllSPFRouters. Without a counter it has no trailer.</summary>
    public static byte[] V3(uint? counter = 1, uint boot = 5, PacketBody? body = null, byte instance = 0)
    {
        var mode = counter is null ? AuthenticationMode.None : AuthenticationMode.Extended;
        using var authenticator = new Authenticator(new(mode, new("chain", [Key])), RoutingProtocol.Ospfv3);
        var sender = Sender with { Address = IpAddress.Parse("fe80::1"), Instance = instance };
        return authenticator.Sign(body ?? Hello, sender, Key, SequenceNumber.Of(boot, counter ?? 0), IpAddress.Parse("ff02::5"));
    }

    public static byte[] With(this byte[] bytes, int at, params byte[] others) =>
        [.. bytes[..at], .. others, .. bytes[(at + others.Length)..]];

    private static byte[] Sign(AuthenticationMode mode, Key? key, SequenceNumber number, PacketBody? body = null, Sender? sender = null)
    {
        using var authenticator = new Authenticator(new(mode, new("chain", key is null ? [] : [key])));
        return authenticator.Sign(body ?? Hello, sender ?? Sender, key, number);
    }

    private static Lsa LsaOf(LsaType type, string id, byte[] body) =>
        Lsa.Create(new(type, Address(id), Sender.RouterId), OspfOptions.External, LsaSequence.Initial, body);
}
