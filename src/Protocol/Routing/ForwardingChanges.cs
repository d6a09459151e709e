using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.Routing;

/// <param name="Address">The gateway; <see cref="IpAddress.None"/> where the destination is on the link itself.</param>
public readonly record struct NextHop(InterfaceName Interface, IpAddress Address);

/// <summary>
/// Names a nexthop group: prefixes whose next hops change together. It is valid until the next <see cref="ForwardingChanges.Restart"/>.
/// </summary>
public readonly record struct GroupId(uint Value);

/// <param name="NextHops">One with no gateway leads onto its link. None means that the group's routes discard what they match.</param>
public readonly record struct GroupChange(GroupId Id, ValueList<NextHop> NextHops);

/// <param name="Group">Null withdraws the prefix.</param>
public readonly record struct RouteChange(Prefix Prefix, GroupId? Group);

/// <summary>One step of a forwarding table, applied in the order of its parts.</summary>
/// <param name="Restart">
/// The router is sending its whole table again. The routes in the kernel keep forwarding, but are stale until they are sent again.
/// </param>
/// <param name="Groups">New groups, and groups whose next hops changed.</param>
/// <param name="Retired">Groups that no route uses any more.</param>
/// <param name="Sweep">The sender's table is complete: remove what is still stale.</param>
public sealed record ForwardingChanges(
    bool Restart, ValueList<GroupChange> Groups, ValueList<RouteChange> Routes, ValueList<GroupId> Retired, bool Sweep);
