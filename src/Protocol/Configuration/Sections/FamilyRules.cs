using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>The settings of an interface that depend on the protocol. Each protocol takes the addresses of its own family.</summary>
internal static class FamilyRules
{
    /// <summary>Under RFC 5838 an IPv6 address chooses the source of the packets, and an IPv4 address the gateway.</summary>
    public static IpAddress? AddressFor(RoutingProtocol protocol, Field? field) =>
        field?.OnLink() is { } address && (address.Family == protocol.Transport || address.Family == protocol.Family) ? address : null;

    /// <summary>An address that OSPF's packets come from.</summary>
    public static IpAddress? OnLink(this Field field)
    {
        var address = field.HostAddress();
        if (address is not { Family: IpFamily.Ipv6, IsIpv6LinkLocal: false })
            return address;
        field.Reject($"{field.Label} is not link-local, as OSPFv3 needs it. Write the address that begins with `fe80:`.");
        return null;
    }

    /// <summary>RFC 5838 §2.1: the instance ID says which family an instance routes.</summary>
    public static byte InstanceFor(RoutingProtocol protocol, Field? field)
    {
        var given = field?.Number(0, byte.MaxValue);
        var fits = protocol switch
        {
            RoutingProtocol.Ospfv3 => given is not (>= V3Packets.FirstIpv4Instance and <= V3Packets.LastIpv4Instance),
            RoutingProtocol.Ospfv3Ipv4 => given is null or (>= V3Packets.FirstIpv4Instance and <= V3Packets.LastIpv4UnicastInstance),
            _ => true,
        };
        if (!fits)
        {
            field!.Reject($"this `instance-id` does not fit {protocol.Name()}: 64 to 95 are those of ospfv3-ipv4, and ospfv3 has none "
                + $"from 64 to 127. Give each protocol its own, as in `{protocol.Name()}: {{instance-id: N}}`.");
        }

        return (byte?)given ?? (protocol == RoutingProtocol.Ospfv3Ipv4 ? V3Packets.FirstIpv4Instance : default);
    }

    /// <summary>Reports an <c>address</c> or a neighbor that none of the interface's protocols has taken.</summary>
    public static void CheckAllUsed(List<(RoutingProtocol Protocol, Section Section)> each)
    {
        var uses = each.SelectMany(one => NeighborsReader.AddressFields(one.Section["neighbors"])
            .Select(field => (Field: field, IsTaken: field.OnLink()?.Family is not { } family || family == one.Protocol.Transport))
            .Concat(one.Section["address"] is { } own ? [(own, own.OnLink() is null || AddressFor(one.Protocol, own) is not null)] : []));
        foreach (var unused in uses.GroupBy(use => use.Field.At).Where(alike => !alike.Any(use => use.IsTaken)))
        {
            var field = unused.First().Field;
            field.Reject(field.OnLink()?.Family == IpFamily.Ipv6
                ? "this is an IPv6 address, and OSPFv2 speaks over IPv4. Write an IPv4 address, or add `ospfv3` to `protocols`."
                : "this is an IPv4 address, and OSPFv3 speaks over IPv6. Write a link-local address, or add `ospfv2` to `protocols`.");
        }
    }
}
