using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.V2;
using static Pawl.Protocol.Comparing.ShownText;

namespace Pawl.Protocol.Comparing;

/// <summary>FRR's LSAs that are not flushed. ospf6d prints their bytes, and ospfd their fields.</summary>
internal static class FrrDatabase
{
    private static readonly (string Command, LsaType Type)[] Kinds =
    [
        ("router", LsaType.Router), ("network", LsaType.Network), ("summary", LsaType.Summary), ("asbr-summary", LsaType.AsbrSummary),
        ("external", LsaType.External), ("nssa-external", LsaType.Nssa),
    ];

    public static List<ScopedLsa> ReadV2(ShowCommands show) =>
    [
        .. from kind in Kinds
           from section in new ShownText(show($"show ip ospf database {kind.Command}")).Blocks(" +[A-Z].* Link States")
           let scope = kind.Type == LsaType.External ? Scope.AutonomousSystem : new(section.Value<AreaId>(@"\(Area ([\d.]+)"))
           from block in section.Blocks(" +LS age:")
           where block.Number(@"LS age: (\d+)") < LsaHeader.MaxAge
           let key = new LsaKey(
               kind.Type, block.Value<LinkStateId>(@"Link State ID: (\S+)"), block.Value<RouterId>(@"Advertising Router: (\S+)"))
           let content = ContentOf(key, block)
           select new ScopedLsa(scope, Lsa.Create(key, content.Options, LsaSequence.Initial, content.Body)),
    ];

    public static List<ScopedLsa> ReadV3(ShowCommands show) =>
    [
        .. from section in new ShownText(show("show ipv6 ospf6 database dump")).Blocks(" +\\S+ Scoped Link State Database")
           let area = section.Find(@"Area ([\d.]+)\)")
           let scope = area is null ? Scope.AutonomousSystem : new(To<AreaId>(area), section.Find(@"\(I/F (\S+) in"))
           from block in section.Blocks(@"\[")
           let lsa = Dumped(block)
           where !lsa.IsMaxAge
           select new ScopedLsa(scope, lsa),
    ];

    private static Lsa Dumped(ShownText block)
    {
        var bytes = Convert.FromHexString(string.Concat(block.All(@"(?<=\s)([0-9a-f]{8})(?=\s|$)").Select(word => word[0])));
        if (bytes.Length < LsaHeader.Size || LsaHeader.LengthIn(bytes) != bytes.Length)
            throw Unreadable(block.Text);
        var lsa = new Lsa(bytes, RoutingProtocol.Ospfv3);
        return lsa.IsMaxAge || lsa.Check() == Verdict.Ok ? lsa : throw Unreadable(block.Text);
    }

    private static LsaContent ContentOf(LsaKey key, ShownText block)
    {
        var format = RoutingProtocol.Ospfv2.Dialect.Lsas;
        var options = (OspfOptions)(byte)ToHex(block.Get(@"Options: 0x(\w+)"));
        if (key.Type == LsaType.Router)
        {
            var links = block.Blocks(" +Link connected to:").ConvertAll(LinkOf);
            return links.Count == block.Number(@"Number of Links: (\d+)") && links.Count <= RouterLsa.MaxLinks
                ? new(options, RouterLsa.Body((RouterBits)(byte)ToHex(block.Get(@"^ +Flags: 0x(\w+)")), links))
                : throw new InvalidDataException($"The router-LSA of {key.Advertiser} is cut short.");
        }

        var length = block.Number(@"Network Mask: /(\d+)");
        var prefix = length <= 32 ? new Prefix(new(key.Id.Value), (int)length) : throw Unreadable(block.Text);
        return key.Type switch
        {
            LsaType.Network => new(
                options,
                NetworkLsa.Body(prefix.Mask, [.. block.All(@"Attached Router: (\S+)").Take(16_000).Select(it => To<RouterId>(it[0]))])),
            LsaType.Summary => format.Summary(options, prefix, block.Number(@"Metric: (\d+)")),
            LsaType.AsbrSummary => format.AsbrSummary(options, new(key.Id.Value), block.Number(@"Metric: (\d+)")),
            _ => format.External(key.Type, prefix, new(
                block.Get(@"Metric Type: (\d)") == "2",
                block.Number(@"Metric: (\d+)"),
                block.Value<Ipv4Address>(@"Forward Address: (\S+)"),
                block.Number(@"Route Tag: (\d+)"),
                Propagates: key.Type == LsaType.Nssa && options.HasFlag(OspfOptions.Nssa))),
        };
    }

    private static RouterLink LinkOf(ShownText link)
    {
        var type = link.Get("connected to: (.*)").Trim() switch
        {
            "another Router (point-to-point)" => RouterLinkType.PointToPoint,
            "a Transit Network" => RouterLinkType.Transit,
            "Stub Network" => RouterLinkType.Stub,
            "a Virtual Link" => RouterLinkType.Virtual,
            _ => throw Unreadable(link.Text),
        };
        return new(
            type, link.Value<Ipv4Address>(@"\(Link ID\).*: (\S+)"), link.Value<Ipv4Address>(@"\(Link Data\).*: (\S+)"),
            ToCost(link.Get(@"TOS 0 Metric: (\d+)")));
    }
}
