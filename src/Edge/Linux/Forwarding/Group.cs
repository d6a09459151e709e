using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>A nexthop group that the router asked for, and its state in the kernel.</summary>
internal sealed class Group
{
    public ValueList<NextHop> NextHops { get; set; }

    /// <summary>The id of its nexthop object; zero while the kernel has none.</summary>
    public uint Nexthop { get; set; }

    /// <summary>While it has no object: the one that a route of it has used so far. If that still fits, no route need be written.</summary>
    public uint Inherited { get; set; }

    /// <summary>Why some or all of its next hops are not installed.</summary>
    public string? Problem { get; set; }

    /// <summary>The router has retired the group, or has restarted its table. Routes that still use it are stale.</summary>
    public bool IsRetired { get; set; }
}
