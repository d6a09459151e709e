using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using static Pawl.Protocol.Comparing.ShownText;

namespace Pawl.Protocol.Comparing;

/// <summary>Reads BIRD's OSPF instances through birdc. The patterns are those of BIRD 2.0.12.</summary>
public static class BirdReader
{
    public static List<OldRouter> Read(ShowCommands show, ValueList<Link> links) =>
        [.. new ShownText(show("show protocols")).All(@"^(\w+) +OSPF +\S+ +up\b").Select(row => Read(show, row[0], links))];

    private static OldRouter Read(ShowCommands show, string name, ValueList<Link> links)
    {
        var blocks = new ShownText(show($"show ospf interface {name}")).Blocks("(Interface|Virtual link) ")
            .FindAll(it => it.Has(@"\AInterface"));

        // RFC 5838 §2.1 gives the instance IDs from 64 to IPv4.
        var protocol = blocks.FirstOrDefault(new ShownText("")).Find(@"\(IID (\d+)\)") switch
        {
            null => RoutingProtocol.Ospfv2,
            var instance => ToNumber(instance) is >= 64 and < 128 ? RoutingProtocol.Ospfv3Ipv4 : RoutingProtocol.Ospfv3,
        };
        var areas = new ShownText(show($"show ospf {name}")).Blocks(@"\s+Area: ").DistinctBy(area => area.Get(@"Area: (\S+)")).ToDictionary(
            area => area.Value<AreaId>(@"Area: (\S+)"),
            area => area.Has(@"NSSA:\s+Yes") ? AreaType.Nssa : area.Has(@"Stub:\s+Yes") ? AreaType.Stub : AreaType.Normal);
        var interfaces = blocks.Where(block => !block.Has(@"\(stub\)|State: Down")).Select(InterfaceOf).ToList();
        var neighbors = new ShownText(show($"show ospf neighbors {name}")).All(@"^([\d.]+)\s+\d+\s+Full/\S+\s+\S+\s+(\S+)\s+(\S+)")
            .ConvertAll(row => new OldNeighbor(row[1], new(To<RouterId>(row[0]), To<IpAddress>(row[2]))));
        var routes = new ShownText(show($"show route primary protocol {name}")).All(@"^(\S+/\d+) ").Select(row => To<Prefix>(row[0]));

        var state = new BirdState(protocol, new(show($"show ospf state all {name}")), interfaces, neighbors, links);
        return new(protocol, state.Self, areas, interfaces, state.Neighbors, state.Lsas) { Routes = [.. routes] };
    }

    private static OldInterface InterfaceOf(ShownText block) => new(
        block.Get(@"Interface (\S+)"),
        block.Value<AreaId>(@"Area: (\S+)"),
        block.Get(@"Type: (\S+)") switch
        {
            "broadcast" => NetworkType.Broadcast,
            "ptp" => NetworkType.PointToPoint,
            "nbma" => NetworkType.Nbma,
            "ptmp" => NetworkType.PointToMultipoint,
            _ => null,
        },
        TimeSpan.FromSeconds(block.Number(@"Hello timer: (\d+)")),
        block.Number(@"Dead timer: (\d+)"),
        block.Number(@"Priority: (\d+)"),
        block.Find(@"\(IID (\d+)\)") is { } instance ? ToNumber(instance) : null,
        IgnoresMtu: false);
}
