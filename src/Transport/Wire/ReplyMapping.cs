using Pawl.Interfaces.Edges;
using Pawl.Protocol.Interfaces;
using Kind = Pawl.Transport.Wire.Proto.Answer.ReplyOneofCase;

namespace Pawl.Transport.Wire;

/// <summary>Replies, to the wire and back. An edge is the exposed process, so nothing that it says is taken on trust.</summary>
public static class ReplyMapping
{
    /// <summary>The caller sets the id.</summary>
    public static Proto.Answer Write(EdgeReply reply)
    {
        var answer = WriteKind(reply);
        answer.Trace = reply.Trace ?? "";
        return answer;
    }

    /// <exception cref="InvalidDataException">The reply violates the protocol.</exception>
    public static EdgeReply Read(Proto.Answer answer) =>
        Checked.Trace(answer.Trace) is { } trace ? ReadKind(answer) with { Trace = trace } : ReadKind(answer);

    private static Proto.Answer WriteKind(EdgeReply reply) => reply switch
    {
        Refusal refusal => new() { Refusal = new() { Kind = (Proto.Refusal.Types.Kind)refusal.Kind, Message = refusal.Message } },
        LinkView view => new() { LinkView = Write(view) },
        HighWaterMarks marks => new() { Testimony = PacketMapping.Write(marks) },
        Attached attached => new() { Attached = new() { Memento = PacketMapping.Write(attached.Checkpoint), Repeat = attached.IsRepeat } },
        Inbound inbound => new()
        {
            Inbound = new() { Serial = inbound.Serial, Datagrams = { inbound.Datagrams.Select(PacketMapping.Write) }, Shed = inbound.Shed },
        },
        Transmitted transmitted => new() { Transmitted = new() { LeaseUsed = transmitted.LeaseUsed } },
        Detached => new() { Detached = new() },
        RoutesInstalled installed => new() { RoutesInstalled = Write(installed) },
        KernelRouteView view => new() { KernelRouteView = RouteMapping.Write(view) },
        ConflictView view => new() { ConflictView = RouteMapping.Write(view) },
        BfdView view => new() { BfdView = BfdMapping.Write(view) },
        EdgeStatus status => new() { EdgeStatus = Write(status) },
        _ => throw new ArgumentException($"edge.proto has no {reply.GetType().Name}.", nameof(reply)),
    };

    private static EdgeReply ReadKind(Proto.Answer answer) => answer.ReplyCase switch
    {
        Kind.Refusal => Read(answer.Refusal),
        Kind.LinkView => Read(answer.LinkView),
        Kind.Testimony => PacketMapping.Read(answer.Testimony),
        Kind.Attached => new Attached(answer.Attached.Memento.Memory) { IsRepeat = answer.Attached.Repeat },
        Kind.Inbound => new Inbound(
            answer.Inbound.Serial, [.. answer.Inbound.Datagrams.Select(PacketMapping.Read)], Checked.Count(answer.Inbound.Shed)),
        Kind.Transmitted => new Transmitted(answer.Transmitted.LeaseUsed),
        Kind.Detached => new Detached(),
        Kind.RoutesInstalled => Read(answer.RoutesInstalled),
        Kind.KernelRouteView => RouteMapping.Read(answer.KernelRouteView),
        Kind.ConflictView => RouteMapping.Read(answer.ConflictView),
        Kind.BfdView => BfdMapping.Read(answer.BfdView),
        Kind.EdgeStatus => Read(answer.EdgeStatus),
        _ => throw new InvalidDataException("an answer without a known reply"),
    };

    private static Refusal Read(Proto.Refusal refusal) =>
        new(Enum.IsDefined((RefusalKind)refusal.Kind) ? (RefusalKind)refusal.Kind : RefusalKind.Failed, Checked.Text(refusal.Message));

    private static Proto.LinkView Write(LinkView view) => new()
    {
        Instance = PacketMapping.Write(view.Instance.ToByteArray()),
        Revision = view.Revision,
        Links = { view.Links.Select(Write) },
        Abilities = (uint)view.Abilities,
    };

    // Two link names that are not UTF-8 may decode to the same string. A repeated name is therefore no protocol error.
    private static LinkView Read(Proto.LinkView view) =>
        new(Checked.Instance(view.Instance), view.Revision, [.. view.Links.Select(Read).DistinctBy(link => link.Name)])
        {
            Abilities = (EdgeAbilities)view.Abilities,
        };

    private static Proto.Link Write(Link link) => new()
    {
        Name = link.Name,
        Index = link.Index,
        Mtu = link.Mtu,
        IsUp = link.IsUp,
        IsLoopback = link.IsLoopback,
        Addresses = { link.Addresses.Select(Write) },
        IsPointToPoint = link.IsPointToPoint,
        DropsTransit = link.DropsTransit,
        ReversePathFilter = link.ReversePathFilter,
        Ipv6Addresses = { link.Ipv6Addresses.Select(WriteIpv6) },
        Megabits = link.Megabits,
        DropsIpv6Transit = link.DropsIpv6Transit,
    };

    private static Link Read(Proto.Link link) => new(
        Checked.LinkName(link.Name),
        Checked.Count(link.Index),
        Checked.Count(link.Mtu),
        link.IsUp,
        link.IsLoopback,
        [.. link.Addresses.Select(own => new LinkAddress(new(own.Local), Checked.Prefix(new(own.Network), own.Length)))])
    {
        IsPointToPoint = link.IsPointToPoint,
        DropsTransit = link.DropsTransit,
        ReversePathFilter = Checked.Byte(link.ReversePathFilter),
        Ipv6Addresses = [.. link.Ipv6Addresses.Select(Read)],
        Megabits = link.Megabits,
        DropsIpv6Transit = link.DropsIpv6Transit,
    };

    private static Proto.LinkAddress Write(LinkAddress address) =>
        new() { Local = address.Local.Ipv4Field(), Network = address.Network.Address.Ipv4Field(), Length = address.Network.Length };

    private static Proto.Ipv6LinkAddress WriteIpv6(LinkAddress address) =>
        new() { Local = address.Local.Ipv6Field(), Network = address.Network.Address.Ipv6Field(), Length = address.Network.Length };

    private static LinkAddress Read(Proto.Ipv6LinkAddress address) =>
        new(AddressMapping.ReadIpv6(address.Local), Checked.Prefix(AddressMapping.ReadIpv6(address.Network), address.Length));

    private static Proto.RoutesInstalled Write(RoutesInstalled installed) => installed.Trouble is null
        ? new() { HasStaleRoutes = installed.HasStaleRoutes }
        : new() { HasStaleRoutes = installed.HasStaleRoutes, Trouble = installed.Trouble };

    private static RoutesInstalled Read(Proto.RoutesInstalled installed) =>
        new(installed.HasStaleRoutes, installed.HasTrouble ? Checked.Text(installed.Trouble) : null);

    private static Proto.EdgeStatus Write(EdgeStatus status) => new()
    {
        Version = status.Version,
        Ports = status.Ports,
        Received = status.Received,
        Shed = status.Shed,
        Sent = status.Sent,
        LeaseHellos = status.LeaseHellos,
        Fenced = status.Fenced,
        Queued = status.Queued,
    };

    private static EdgeStatus Read(Proto.EdgeStatus status) => new(
        Checked.Text(status.Version),
        Checked.Count(status.Ports),
        Checked.Count(status.Received),
        Checked.Count(status.Shed),
        Checked.Count(status.Sent),
        Checked.Count(status.LeaseHellos),
        Checked.Count(status.Fenced),
        Checked.Count(status.Queued));
}
