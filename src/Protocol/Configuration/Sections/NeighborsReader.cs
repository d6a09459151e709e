using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads the settings of non-broadcast networks: <c>neighbors</c>, <c>broadcast</c> and <c>poll-interval</c>.</summary>
internal static class NeighborsReader
{
    public const int MaxNeighbors = 1024;

    private static readonly string[] Known = ["address", "eligible", "cost"];

    /// <param name="settings">The interface's settings so far. Its type, priority and timers must be set.</param>
    public static InterfaceSettings Read(InterfaceSettings settings, Section section, RoutingProtocol protocol)
    {
        var isNbma = settings.Type == NetworkType.Nbma;
        var isMultipoint = settings.Type == NetworkType.PointToMultipoint;
        if (!isMultipoint)
            section["broadcast"]?.Error("`broadcast` is a choice only under `type: point-to-multipoint`. Remove it, or set that type.");
        if (!isNbma && !isMultipoint)
        {
            foreach (var field in new[] { section["neighbors"], section["poll-interval"] }.OfType<Field>())
            {
                field.Error($"a {settings.Type.Name()} interface finds its neighbors by multicast. "
                    + $"Remove {field.Label}, or set `type: nbma` or `point-to-multipoint`.");
            }

            return settings;
        }

        var listed = ReadList(section["neighbors"], isNbma);
        var neighbors = listed.Where(neighbor => neighbor.Address.Family == protocol.Transport).ToValueList();
        if (listed.Count > 0 && neighbors.Count == 0 && section["broadcast"]?.Boolean() != true)
        {
            section["neighbors"]!.Warn($"none of the `neighbors` has an {protocol.Transport.Name()} address, so {protocol.Name()} calls "
                + "nobody here. Add theirs to the list.");
        }

        var nonBroadcast = isMultipoint && !(section["broadcast"]?.Boolean() ?? section["neighbors"] is null);
        var poll = section["poll-interval"]?.Seconds(uint.MaxValue);
        if (poll is not null && isMultipoint && !nonBroadcast)
        {
            section["poll-interval"]!.Error("an interface that multicasts its Hellos polls nobody. Remove it, or set `broadcast: false`.");
        }
        else if (poll < settings.HelloInterval)
        {
            section["poll-interval"]!.Reject($"`poll-interval` is shorter than the `hello-interval` of {settings.HelloInterval} s, "
                + "so a dead neighbor would get more Hellos than a live one. Make it at least as long.");
        }

        if (isNbma && !settings.Passive && settings.Priority > 0 && section["neighbors"] is null)
        {
            section.Owner.Warn("this NBMA interface may become designated router, but has no `neighbors` to call. "
                + "List every router of the network, or set `priority: 0`.");
        }

        if (isNbma && settings.Priority == 0 && neighbors.Count > 0 && !neighbors.Any(neighbor => neighbor.Eligible))
        {
            section["neighbors"]!.Error("neither this router (`priority: 0`) nor any neighbor may become designated router, "
                + "so no adjacency can form. Make one eligible.");
        }

        return settings with { Neighbors = neighbors, NonBroadcast = nonBroadcast, PollInterval = poll ?? settings.DeadInterval };
    }

    /// <summary>Where each neighbor's address stands.</summary>
    public static IEnumerable<Field> AddressFields(Field? list) => (list?.Items("a neighbor") ?? []).Take(MaxNeighbors)
        .Select(item => item.Node is ScalarNode ? item : item.Section(Known)?["address"])
        .OfType<Field>();

    private static ValueList<ConfiguredNeighbor> ReadList(Field? list, bool isNbma)
    {
        var items = list?.Items("a neighbor") ?? [];
        if (items.Count > MaxNeighbors)
        {
            list!.Error($"`neighbors` has more than {MaxNeighbors} entries. Split the network.");
            return [];
        }

        Dictionary<IpAddress, int> lines = [];
        List<ConfiguredNeighbor> neighbors = [];
        foreach (var item in items)
        {
            if (ReadOne(item, isNbma) is not { } neighbor)
                continue;
            if (lines.TryAdd(neighbor.Address, item.At.Line))
                neighbors.Add(neighbor);
            else
                item.Error($"duplicate neighbor: {neighbor.Address} is also on line {lines[neighbor.Address]}. Remove one of the two.");
        }

        return neighbors.ToValueList();
    }

    private static ConfiguredNeighbor? ReadOne(Field item, bool isNbma)
    {
        if (item.Node is ScalarNode)
            return item.OnLink() is { } alone ? new(alone) : null;
        if (item.Section(Known) is not { } section)
            return null;

        if (isNbma)
            section["cost"]?.Error("an NBMA network has one cost for all neighbors. Remove `cost`, or set `type: point-to-multipoint`.");
        else
            section["eligible"]?.Error("a point-to-multipoint network elects no designated router. Remove `eligible`.");
        var eligible = section["eligible"]?.Boolean() ?? true;
        var cost = (ushort?)section["cost"]?.Number(1, ushort.MaxValue);
        return section.Require("address", "10.0.1.2")?.OnLink() is { } address ? new(address, eligible, cost) : null;
    }
}
