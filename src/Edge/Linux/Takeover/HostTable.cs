using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Links;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Edge.Linux.Takeover;

/// <summary>Other programs' routes with all their next hops. Reading needs no privilege. Methods throw <see cref="IOException"/>.</summary>
public static class HostTable
{
    private const ushort MultipathAttribute = 9;

    /// <summary><c>struct rtnexthop</c>: a length, flags, a weight and a link's index. Its attributes follow.</summary>
    private const int HopHeaderSize = 8;

    private const ushort GatewayAttribute = 5;
    private const byte Unicast = 1;
    private const byte AnyScope = 255;

    public static ValueList<Link> Links()
    {
        ValueList<Link> links = [];
        using var monitor = new LinkMonitor(KernelSocket.Create, NullLogger.Instance);
        monitor.Watch(all => links = all);
        return links;
    }

    /// <param name="protocols">None for all.</param>
    public static List<HostTableRoute> Routes(uint table, IpFamily family, ValueList<Link> links, params byte[] protocols)
    {
        using var kernel = new NetlinkSocket(KernelSocket.Create);
        var names = links.ToDictionary(link => link.Index, link => new InterfaceName(EdgeName.Default, link.Name));
        var objects = kernel.Dump(KernelNexthop.RequestAll, KernelNexthop.Read).ToDictionary(nexthop => nexthop.Id);
        return [.. protocols.DefaultIfEmpty().SelectMany(List)];

        IEnumerable<HostTableRoute> List(byte protocol) => kernel
            .Dump(family, (writer, wanted) => KernelRoute.RequestAll(writer, wanted, protocol), Read)
            .Where(route => protocol == 0 || route.Protocol == protocol);

        HostTableRoute? Read(NetlinkMessage message)
        {
            if (ForeignRoute.Read(message, table) is not var (prefix, path))
                return null;

            var attributes = new NetlinkAttributes(message.Body[KernelRoute.HeaderSize..]);
            var id = attributes.Number(KernelRoute.NexthopAttribute) ?? 0;
            var gateways = message.Body[7] != Unicast ? []
                : objects.TryGetValue(id, out var nexthop) ? Members(nexthop)
                : attributes.Has(MultipathAttribute) ? Paths(attributes.Bytes(MultipathAttribute), family)
                : [new(path.LinkIndex, path.Gateway, OnLink: false)];
            var hops = gateways.Where(gateway => names.ContainsKey(gateway.LinkIndex))
                .Select(gateway => new NextHop(names[gateway.LinkIndex], gateway.Address.IsUnspecified ? IpAddress.None : gateway.Address));
            return new(prefix, path.Protocol, path.Metric, [.. hops], id);
        }

        List<Gateway> Members(KernelNexthop nexthop) =>
            nexthop.IsGroup ? [.. nexthop.Members.Select(member => objects.GetValueOrDefault(member).Gateway)] : [nexthop.Gateway];
    }

    /// <summary>The routes that <c>redistribute.kernel</c> would be offered.</summary>
    public static ValueList<HostRoute> Redistributable(uint table, IpFamily family, Func<Prefix, byte, bool> stays)
    {
        using var kernel = new NetlinkSocket(KernelSocket.Create);
        var routes = kernel.Dump(family, ForeignRoute.RequestAll, message => ForeignRoute.Read(message, table));
        return new ForeignTable(routes.Where(route => stays(route.Prefix, route.Path.Protocol))).Redistributable().Routes;
    }

    /// <summary>Each request names the protocol, the metric and any nexthop object, so it cannot hit another route.</summary>
    internal static void Delete(uint table, List<HostTableRoute> routes)
    {
        using var kernel = new NetlinkSocket(KernelSocket.Create);
        foreach (var (route, error) in kernel.Execute(routes, Write))
        {
            if (error.Number is not (Errno.NoSuchRoute or Errno.Invalid))
                throw Errno.Failure($"delete the route to {route.Prefix}", error.Number);
        }

        void Write(NetlinkWriter writer, HostTableRoute route)
        {
            var header = writer.Begin(MessageType.DeleteRoute, 0, KernelRoute.HeaderSize);
            header[0] = KernelFamily.Of(route.Prefix.Family).Domain;
            header[1] = route.Prefix.Length;
            header[5] = route.Protocol;
            header[6] = AnyScope;
            writer.Add(KernelRoute.DestinationAttribute, route.Prefix.Address);
            writer.Add(KernelRoute.TableAttribute, table);
            writer.Add(KernelRoute.MetricAttribute, route.Metric);
            if (route.Nexthop != 0)
                writer.Add(KernelRoute.NexthopAttribute, route.Nexthop);
        }
    }

    private static List<Gateway> Paths(ReadOnlySpan<byte> bytes, IpFamily family)
    {
        List<Gateway> gateways = [];
        while (MemoryMarshal.TryRead(bytes, out ushort length) && length >= HopHeaderSize && length <= bytes.Length)
        {
            var address = new NetlinkAttributes(bytes[HopHeaderSize..length]).Address(GatewayAttribute, family);
            gateways.Add(new(MemoryMarshal.Read<int>(bytes[4..]), address ?? IpAddress.None, OnLink: false));
            bytes = bytes[Math.Min(NetlinkMessage.Align(length), bytes.Length)..];
        }

        return gateways;
    }
}
