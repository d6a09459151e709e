using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Forwarding;

internal enum RouteAction : byte
{
    /// <summary>Refused if any route has the prefix at this metric.</summary>
    Create,

    /// <summary>Goes behind the routes that have the prefix at this metric.</summary>
    Append,

    /// <summary>Takes the place of the first route that has the prefix at this metric.</summary>
    Replace,

    /// <summary>Matches the protocol and the nexthop too, so it cannot hit the route of another program.</summary>
    Delete,
}

/// <param name="Protocol">For a deletion, the one that the route was made with.</param>
internal readonly record struct RouteRequest(RouteAction Action, Prefix Prefix, uint Nexthop, byte? Protocol = null);

/// <summary>A route through a nexthop object as netlink describes it: <c>struct rtmsg</c> and its attributes.</summary>
internal readonly record struct KernelRoute(
    Prefix Prefix, uint Table, uint Metric, uint Nexthop, byte Protocol = KernelSettings.OspfProtocol, IpAddress? Source = null)
{
    public const int HeaderSize = 12;
    public const ushort DestinationAttribute = 1;
    public const ushort MetricAttribute = 6;
    public const ushort TableAttribute = 15;
    public const ushort NexthopAttribute = 30;

    /// <summary>IP6_RT_PRIO_USER: what the kernel makes of an IPv6 route's metric 0.</summary>
    public const uint DefaultIpv6Metric = 1024;

    private const ushort SourceAttribute = 7;
    private const byte Unicast = 1;
    private const byte Blackhole = 6;
    private const byte AnyScope = 255;

    public bool IsIn(KernelSettings settings) => Table == settings.Table && Metric == settings.Metric;

    /// <summary>Asks for the routes of one protocol in every table. Protocol 0 means any.</summary>
    public static void RequestAll(NetlinkWriter writer, IpFamily family, byte protocol)
    {
        var header = writer.Begin(MessageType.GetRoute, MessageFlags.Dump, HeaderSize);
        header[0] = KernelFamily.Of(family).Domain;
        header[5] = protocol;
    }

    public static void Write(NetlinkWriter writer, RouteRequest request, KernelSettings settings)
    {
        var (type, flags, scope) = request.Action switch
        {
            RouteAction.Create => (MessageType.NewRoute, MessageFlags.Create | MessageFlags.Exclusive, default(byte)),
            RouteAction.Append => (MessageType.NewRoute, MessageFlags.Create | MessageFlags.Append, default(byte)),
            RouteAction.Replace => (MessageType.NewRoute, MessageFlags.Create | MessageFlags.Replace, default(byte)),
            _ => (MessageType.DeleteRoute, 0, AnyScope),
        };

        // A discard route is unicast too. The kernel lists it as a blackhole for as long as its nexthop is one.
        var header = writer.Begin(type, flags, HeaderSize);
        header[0] = KernelFamily.Of(request.Prefix.Family).Domain;
        header[1] = request.Prefix.Length;
        header[5] = request.Protocol ?? settings.Protocol;
        header[6] = scope;
        header[7] = Unicast;
        writer.Add(DestinationAttribute, request.Prefix.Address);
        writer.Add(TableAttribute, settings.Table);
        writer.Add(MetricAttribute, settings.Metric);
        writer.Add(NexthopAttribute, request.Nexthop);
        if (request.Action != RouteAction.Delete && settings.SourceAddress is { } source)
            writer.Add(SourceAttribute, source);
    }

    /// <summary>Null unless it is a route through a nexthop object.</summary>
    public static KernelRoute? Read(NetlinkMessage message)
    {
        if (message.Type != MessageType.NewRoute || ReadPrefix(message) is not { } prefix
            || message.Body is not [_, _, _, _, var table, var protocol, _, Unicast or Blackhole, ..])
            return null;

        var attributes = new NetlinkAttributes(message.Body[HeaderSize..]);
        if (attributes.Number(NexthopAttribute) is not { } nexthop)
            return null;
        return new(
            prefix,
            attributes.Number(TableAttribute) ?? table,
            attributes.Number(MetricAttribute) ?? 0,
            nexthop,
            protocol,
            attributes.Address(SourceAttribute, prefix.Family));
    }

    /// <summary>Null unless it is a route with a whole header, and matches packets by their destination alone.</summary>
    public static Prefix? ReadPrefix(NetlinkMessage message)
    {
        if (message is not { Family: { } family, Body: [_, var length, 0, 0, ..] and { Length: >= HeaderSize } }
            || message.Type is not (MessageType.NewRoute or MessageType.DeleteRoute))
            return null;
        if (length == 0)
            return Prefix.Default(family);

        var destination = new NetlinkAttributes(message.Body[HeaderSize..]).Address(DestinationAttribute, family);
        return destination is { } address && length <= address.Width ? new(address, length) : null;
    }
}
