using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one router's <c>edges</c>.</summary>
internal static class EdgeReader
{
    public static ValueList<FabricMember> Read(Section router, ValueList<AreaConfiguration> areas)
    {
        List<FabricMember> members = [];
        HashSet<EdgeName> named = [];
        var protocols = areas.SelectMany(area => area.Interfaces).Select(rule => rule.Protocol).ToHashSet();
        foreach (var (name, field) in router["edges"]?.Named("an edge") ?? [])
        {
            if (!EdgeName.TryParse(name, out var edge))
            {
                field.Error("this is no name for an edge. Use letters, digits, `-`, `_` and `.`, as in `pawl edge --name`.");
                continue;
            }

            named.Add(edge);
            var given = field.Section("fabric-address")?.Require("fabric-address", "192.168.0.1");
            var addresses = given?.OneForEachFamily(AddressValues.Gateway) ?? [];
            foreach (var address in addresses)
            {
                if (members.Find(member => member.Address == address) is { } twin)
                    given!.Reject($"the edges {twin.Edge} and {edge} have the same fabric address. Give each its own.");
                members.Add(new(edge, address));
            }

            foreach (var protocol in protocols.Where(protocol => addresses is [var only] && only.Family != protocol.Family))
            {
                given!.Error($"{protocol.Name()} needs an {protocol.Family.Name()} fabric address too. "
                    + "Write a list, as in `[192.168.0.1, fd00::1]`.");
            }
        }

        var all = areas.SelectMany(area => area.Interfaces).Select(rule => rule.Pattern.Edge).Union(named).ToList();
        if (all.Count > 1 && all.Except(named).ToList() is [var first, ..] lacking)
        {
            (router["edges"] ?? router["areas"])!.Error(
                $"the router spans {all.Count} edges, which forward to each other through their fabric addresses, and there is none for "
                + $"{string.Join(", ", lacking)}. Add each, as in `edges: {{{first}: {{fabric-address: 192.168.0.1}}}}`.");
        }

        return members.ToValueList();
    }
}
