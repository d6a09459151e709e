namespace Pawl.Protocol.Routing;

/// <summary>Another program's route in a kernel. Of several for one prefix, it is the one with the lowest metric.</summary>
/// <param name="Path">Null if an edge of release 0.1.0 has listed it.</param>
public readonly record struct HostRoute(Prefix Prefix, HostPath? Path = null);

/// <summary>The routes of a large table share a few of these.</summary>
/// <param name="Protocol">The kernel's number for who has made it.</param>
/// <param name="LinkIndex">Zero if it has no link, or several.</param>
/// <param name="Gateway"><see cref="IpAddress.None"/> if it has none, or several.</param>
public sealed record HostPath(byte Protocol, int LinkIndex, IpAddress Gateway);

/// <summary>News of a kernel table's routes.</summary>
/// <param name="IsWhole">The table has these routes and no other. Otherwise they are the new and the changed ones.</param>
public sealed record HostRouteChanges(bool IsWhole, ValueList<HostRoute> Routes, ValueList<Prefix> Removed = default);
