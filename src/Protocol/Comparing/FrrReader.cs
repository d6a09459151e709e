using Pawl.Protocol.Configuration;
using static Pawl.Protocol.Comparing.ShownText;

namespace Pawl.Protocol.Comparing;

/// <summary>Reads ospfd and ospf6d through vtysh, in the default VRF. The patterns are those of FRR 8.4.</summary>
public static class FrrReader
{
    public static List<OldRouter> Read(ShowCommands show) => [.. new[] { ReadV2(show), ReadV3(show) }.OfType<OldRouter>()];

    private static OldRouter? ReadV2(ShowCommands show)
    {
        var process = new ShownText(show("show ip ospf"));
        if (process.Find(@"Routing Process, Router ID: (\S+)") is not { } id)
            return null;

        var areas = process.All(@"^ Area ID: (\S+)(.*)").DistinctBy(area => area[0])
            .ToDictionary(area => To<AreaId>(area[0]), area => TypeOf(area[1]));
        var interfaces = Speaking(show("show ip ospf interface")).Select(block => new OldInterface(
            block.Get(@"^(\S+)"),
            block.Value<AreaId>(@"Area (\d+\.[\d.]+)"),
            TypeNamed(block.Get(@"Network Type (\w+)")),
            block.Find(@"Hello (\d+)ms") is { } fast
                ? TimeSpan.FromMilliseconds(ToNumber(fast))
                : TimeSpan.FromSeconds(block.Number(@"Hello (\d+)s")),
            block.Number(@"Dead (\d+)s"),
            block.Number(@"Priority (\d+)"),
            Instance: 0,
            block.Has("MTU mismatch detection: ?disabled")));
        var neighbors = new ShownText(show("show ip ospf neighbor")).All(@"^(\S+) +\d+ Full/.* (\d+\.\d+\.\d+\.\d+) +([^\s:]+)")
            .Select(row => new OldNeighbor(row[2], new(To<RouterId>(row[0]), To<IpAddress>(row[1]))));
        return new(RoutingProtocol.Ospfv2, To<RouterId>(id), areas, [.. interfaces], [.. neighbors], FrrDatabase.ReadV2(show));
    }

    private static OldRouter? ReadV3(ShowCommands show)
    {
        var process = new ShownText(show("show ipv6 ospf6"));
        if (process.Find(@"with Router-ID (\S+)") is not { } id)
            return null;

        var areas = process.All(@"^ Area ([\d.]+)(.*)").DistinctBy(area => area[0])
            .ToDictionary(area => To<AreaId>(area[0]), area => TypeOf(area[1]));
        var interfaces = Speaking(show("show ipv6 ospf6 interface")).Select(block => new OldInterface(
            block.Get(@"^(\S+)"),
            block.Value<AreaId>(@"Area ID ([\d.]+)"),
            TypeNamed(block.Find(@"Operating as type (\w+)") ?? block.Get(@", type (\w+)")),
            TimeSpan.FromSeconds(block.Number(@"^ +Hello (\d+)")),
            block.Number(@"Dead (\d+)"),
            block.Number(@"Priority (\d+)"),
            block.Number(@"Instance ID (\d+)"),
            block.Has("MTU mismatch detection: ?disabled")));
        var neighbors =
            from block in new ShownText(show("show ipv6 ospf6 neighbor detail")).Blocks(" Neighbor ")
            where block.Has("State Full")
            select new OldNeighbor(
                block.Get(@"via interface (\S+)"),
                new(block.Value<RouterId>(@"Neighbor ([\d.]+)%"), block.Value<IpAddress>(@"Link-local address: (\S+)")),
                block.Number(@"His IfIndex: (\d+)"));
        return new(RoutingProtocol.Ospfv3, To<RouterId>(id), areas, [.. interfaces], [.. neighbors], FrrDatabase.ReadV3(show));
    }

    private static IEnumerable<ShownText> Speaking(string interfaces) => new ShownText(interfaces).Blocks(@"\S+ is (up|down)")
        .Where(block => block.Has(@"\A\S+ is up") && block.Has("Timer intervals") && !block.Has("Passive interface|LOOPBACK|VIRTUALLINK"));

    private static AreaType TypeOf(string remark) => remark.Contains("NSSA", StringComparison.Ordinal) ? AreaType.Nssa
        : remark.Contains("Stub", StringComparison.Ordinal) ? AreaType.Stub
        : AreaType.Normal;

    private static NetworkType? TypeNamed(string name) => name switch
    {
        "BROADCAST" => NetworkType.Broadcast,
        "POINTOPOINT" => NetworkType.PointToPoint,
        "NBMA" => NetworkType.Nbma,
        "POINTOMULTIPOINT" => NetworkType.PointToMultipoint,
        _ => null,
    };
}
