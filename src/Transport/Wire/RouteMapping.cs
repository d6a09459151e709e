using Google.Protobuf;
using Google.Protobuf.Collections;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Transport.Wire;

/// <summary>Forwarding changes and the kernel's own routes, to the wire and back.</summary>
internal static class RouteMapping
{
    public static Proto.ForwardingChanges Write(ForwardingChanges changes)
    {
        var lengths = new byte[changes.Routes.Count];
        var addresses = changes.Routes.Select(route => route.Prefix.Address);
        var wire = new Proto.ForwardingChanges
        {
            Restart = changes.Restart,
            Groups = { changes.Groups.Select(Write) },
            RouteAddresses = { addresses.Ipv4Column() },
            Ipv6RouteAddresses = addresses.Ipv6Column(),
            RouteGroups = { Capacity = lengths.Length },
            Retired = { changes.Retired.Select(group => group.Value) },
            Sweep = changes.Sweep,
        };
        for (var i = 0; i < lengths.Length; i++)
        {
            var (prefix, group) = changes.Routes[i];
            lengths[i] = prefix.Length;
            wire.RouteGroups.Add(group is { } id ? id.Value + 1ul : 0);
        }

        wire.RouteLengths = PacketMapping.Write(lengths);
        return wire;
    }

    public static ForwardingChanges Read(Proto.ForwardingChanges wire)
    {
        var addresses = AddressMapping.ReadColumn(wire.RouteAddresses, wire.Ipv6RouteAddresses);
        var routes = new RouteChange[addresses.Length];
        Checked.Require(wire.RouteLengths.Length == routes.Length && wire.RouteGroups.Count == routes.Length, "uneven columns of routes");
        for (var i = 0; i < routes.Length; i++)
        {
            var group = wire.RouteGroups[i];
            Checked.Require(group <= uint.MaxValue + 1ul, "a group id of more than 32 bits");
            routes[i] = new(Checked.Prefix(addresses[i], wire.RouteLengths[i]), group == 0 ? null : new((uint)(group - 1)));
        }

        return new(
            wire.Restart,
            [.. wire.Groups.Select(group => new GroupChange(new(group.Id), [.. group.NextHops.Select(Read)]))],
            ValueList.Create<RouteChange>(routes),
            [.. wire.Retired.Select(id => new GroupId(id))],
            wire.Sweep);
    }

    public static Proto.KernelRouteView Write(KernelRouteView view) => new()
    {
        Revision = PacketMapping.Write(view.Revision.ToByteArray()),
        Addresses = { view.Prefixes.Select(prefix => prefix.Address).Ipv4Column() },
        Ipv6Addresses = view.Prefixes.Select(prefix => prefix.Address).Ipv6Column(),
        Lengths = PacketMapping.Write(view.Prefixes.Select(prefix => prefix.Length).ToArray()),
        Paths = { view.Paths.Select(Write) },
        PathIndexes = { view.PathIndexes },
        IsPartial = view.IsPartial,
        RemovedAddresses = { view.Removed.Select(prefix => prefix.Address).Ipv4Column() },
        RemovedIpv6Addresses = view.Removed.Select(prefix => prefix.Address).Ipv6Column(),
        RemovedLengths = PacketMapping.Write(view.Removed.Select(prefix => prefix.Length).ToArray()),
    };

    public static KernelRouteView Read(Proto.KernelRouteView wire)
    {
        var prefixes = ReadPrefixes(wire.Addresses, wire.Ipv6Addresses, wire.Lengths);
        Checked.Require(wire.PathIndexes.Count == 0 || wire.PathIndexes.Count == prefixes.Count, "uneven columns of routes");
        Checked.Require(wire.PathIndexes.All(index => index >= 0 && index < wire.Paths.Count), "a route whose path is not listed");
        return new(Checked.Instance(wire.Revision), prefixes)
        {
            Paths = [.. wire.Paths.Select(Read)],
            PathIndexes = [.. wire.PathIndexes],
            IsPartial = wire.IsPartial,
            Removed = ReadPrefixes(wire.RemovedAddresses, wire.RemovedIpv6Addresses, wire.RemovedLengths),
        };
    }

    public static Proto.ConflictView Write(ConflictView view) => new()
    {
        Revision = PacketMapping.Write(view.Revision.ToByteArray()),
        Conflicts = { view.Conflicts.Select(Write) },
    };

    public static ConflictView Read(Proto.ConflictView wire)
    {
        Checked.Require(wire.Conflicts.Count <= RouteConflict.MaxCount, "too many conflicts");
        var conflicts = wire.Conflicts.Select(it => new RouteConflict(
            Checked.Prefix(AddressMapping.Read(it.Address, it.Ipv6Address), it.Length), (ConflictKind)it.Kind, Checked.Text(it.Detail)));
        return new(Checked.Instance(wire.Revision), [.. conflicts.Where(conflict => Enum.IsDefined(conflict.Kind))]);
    }

    private static ValueList<Prefix> ReadPrefixes(RepeatedField<uint> ipv4, ByteString ipv6, ByteString lengths)
    {
        Checked.Require(Math.Max(lengths.Length, ipv4.Count) <= KernelRouteView.MaxPrefixes, "too many kernel routes");
        var addresses = AddressMapping.ReadColumn(ipv4, ipv6);
        Checked.Require(lengths.Length == addresses.Length, "uneven columns of routes");
        return [.. addresses.Select((address, i) => Checked.Prefix(address, lengths[i]))];
    }

    private static Proto.ConflictView.Types.Conflict Write(RouteConflict conflict) => new()
    {
        Address = conflict.Prefix.Address.Ipv4Field(),
        Ipv6Address = conflict.Prefix.Address.Ipv6Field(),
        Length = conflict.Prefix.Length,
        Kind = (uint)conflict.Kind,
        Detail = conflict.Detail,
    };

    private static Proto.KernelRouteView.Types.Path Write(HostPath path) => new()
    {
        Protocol = path.Protocol,
        LinkIndex = path.LinkIndex,
        Gateway = path.Gateway.Ipv4Field(),
        Ipv6Gateway = path.Gateway.Ipv6Field(),
    };

    private static HostPath Read(Proto.KernelRouteView.Types.Path path) =>
        new(Checked.Byte(path.Protocol), Checked.Count(path.LinkIndex), AddressMapping.Read(path.Gateway, path.Ipv6Gateway));

    private static Proto.GroupChange Write(GroupChange group) => new() { Id = group.Id.Value, NextHops = { group.NextHops.Select(Write) } };

    private static Proto.NextHop Write(NextHop hop) => new()
    {
        Edge = hop.Interface.Edge.Value,
        Link = hop.Interface.Link,
        Address = hop.Address.Ipv4Field(),
        Ipv6Address = hop.Address.Ipv6Field(),
    };

    private static NextHop Read(Proto.NextHop hop)
    {
        Checked.Require(EdgeName.TryParse(hop.Edge, out var edge), "an impossible edge name");
        return new(new(edge, Checked.LinkName(hop.Link)), AddressMapping.Read(hop.Address, hop.Ipv6Address));
    }
}
