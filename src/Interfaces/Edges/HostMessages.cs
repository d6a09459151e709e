using System.Text.Json.Serialization;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;

namespace Pawl.Interfaces.Edges;

/// <summary>Waits until the edge's links differ from the view with this instance and revision.</summary>
public sealed record WatchLinks(Guid Instance, long Revision) : EdgeRequest<LinkView>;

/// <param name="Instance">New each time that the edge starts.</param>
public sealed record LinkView(Guid Instance, long Revision, ValueList<Link> Links) : EdgeReply
{
    /// <summary>An edge of release 0.1.0 has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public EdgeAbilities Abilities { get; init; }
}

/// <summary>What an edge can do beyond release 0.1.0. It would skip, without a word, the fields that ask for more.</summary>
[Flags]
public enum EdgeAbilities
{
    None = 0,

    /// <summary>It answers <see cref="WatchConflicts"/>, and gives routes their protocol number and source address.</summary>
    SharedKernel = 1,

    /// <summary>It answers <see cref="WatchBfd"/>.</summary>
    Bfd = 2,

    /// <summary>It lists IPv6 addresses, and keeps ports and routes for the instances of OSPFv3.</summary>
    Ospfv3 = 4,

    /// <summary>
    /// It gives the speeds of links and the paths of other programs' routes, and installs next hops that have no gateway.
    /// </summary>
    RoutePolicy = 8,
}

/// <summary>Waits until the conflicts of a router's routes at the edge differ from those of this revision.</summary>
public sealed record WatchConflicts(string Router, Guid Revision) : EdgeRequest<ConflictView>;

/// <param name="Revision">New for each list.</param>
public sealed record ConflictView(Guid Revision, ValueList<RouteConflict> Conflicts) : EdgeReply;

/// <summary>Waits until the routes that other programs keep in a kernel table differ from those of this revision.</summary>
public sealed record WatchKernelRoutes(uint Table, Guid Revision) : EdgeRequest<KernelRouteView>
{
    /// <summary>Only the default route is of interest. An edge of release 0.1.0 lists the others all the same.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DefaultOnly { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IpFamily Family { get; init; }

    /// <summary>The asker still has the routes of that revision, so the answer may be partial.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool TakesChanges { get; init; }

    /// <summary>The first question of an instance that redistributes.</summary>
    public static WatchKernelRoutes For(RouterConfiguration instance) =>
        new(instance.Kernel.Table, Guid.Empty) { DefaultOnly = instance.Externals.Kernel is null, Family = instance.Protocol.Family };
}

/// <param name="Revision">New for each list.</param>
public sealed record KernelRouteView(Guid Revision, ValueList<Prefix> Prefixes) : EdgeReply
{
    /// <summary>A table with more, such as one of BGP's, is refused: OSPF could not carry it.</summary>
    public const int MaxPrefixes = 100_000;

    /// <summary>Each once. An edge of release 0.1.0 lists none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<HostPath> Paths { get; init; }

    /// <summary>For each prefix, the place of its path in <see cref="Paths"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<int> PathIndexes { get; init; }

    /// <summary>It has only what differs from the revision that was asked about. Never from an edge of release 0.1.0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPartial { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<Prefix> Removed { get; init; }

    public static KernelRouteView Of(Guid revision, ValueList<HostRoute> routes)
    {
        var paths = routes.Select(route => route.Path!).Distinct().ToValueList();
        var indexes = paths.Index().ToDictionary(path => path.Item, path => path.Index);
        return new(revision, [.. routes.Select(route => route.Prefix)])
        {
            Paths = paths,
            PathIndexes = [.. routes.Select(route => indexes[route.Path!])],
        };
    }

    public IEnumerable<HostRoute> Routes() =>
        Prefixes.Select((prefix, index) => new HostRoute(prefix, PathIndexes.Count > 0 ? Paths[PathIndexes[index]] : null));
}

/// <param name="Router">The router's key, qualified by the instance's protocol.</param>
/// <param name="Epoch">Of the router's activation. A table obeys only the highest that it has seen.</param>
/// <param name="Release">The router is done with the table.</param>
public sealed record InstallRoutes(string Router, long Epoch, KernelSettings Kernel, ForwardingChanges Changes, bool Release = false)
    : EdgeRequest<RoutesInstalled>;

/// <param name="Trouble">Why some routes are not in the kernel; null when all are.</param>
public sealed record RoutesInstalled(bool HasStaleRoutes, string? Trouble) : EdgeReply;

public sealed record DescribeEdge : EdgeRequest<EdgeStatus>;

/// <summary>The counts are since the edge started.</summary>
/// <param name="Fenced">Requests from older activations, and packets whose number was not above the last.</param>
/// <param name="Queued">Packets that wait for their grains now.</param>
public sealed record EdgeStatus(string Version, int Ports, long Received, long Shed, long Sent, long LeaseHellos, long Fenced, int Queued)
    : EdgeReply;
