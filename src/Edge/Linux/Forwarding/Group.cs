using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>A group that the sender named, and how far the kernel has it.</summary>
internal sealed class Group
{
    public ValueList<NextHop> NextHops { get; set; }

    /// <summary>The id of its nexthop object; zero while the kernel has none.</summary>
    public uint Nexthop { get; set; }

    /// <summary>Why some or all of its next hops are not installed.</summary>
    public string? Problem { get; set; }

    /// <summary>The sender retired it or began anew. The routes that still name it are stale.</summary>
    public bool IsRetired { get; set; }
}
