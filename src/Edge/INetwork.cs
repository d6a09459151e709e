using Pawl.Edge.Bfd;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Edge;

/// <summary>What an edge is attached to: a Linux host, or the in-memory links of a lab. Safe to call from any thread.</summary>
public interface INetwork : IAsyncDisposable
{
    /// <summary>Calls <paramref name="changed"/> with every link: before it returns, then after each change, one call at a time.</summary>
    void Watch(Action<ValueList<Link>> changed);

    /// <summary>Joins AllSPFRouters on a link and starts to receive. The router's own packets are not looped back.</summary>
    /// <param name="received">Called on the network's thread, in order of arrival; it must not block. It may keep the payloads.</param>
    /// <exception cref="IOException">The link is gone, or the host refuses another socket.</exception>
    ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received);

    /// <summary>A socket for a virtual link. It hears what comes for this host on any link, and sends by the host's routes.</summary>
    /// <param name="received">As for <see cref="Open"/>.</param>
    /// <exception cref="IOException">The host refuses another socket.</exception>
    ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received);

    /// <summary>Starts to follow the routes of a table that are neither Pawl's nor those of the host's own subnets.</summary>
    /// <param name="changed">Called soon with all of them, and then when they may have changed. One at a time; it must not block.</param>
    /// <exception cref="IOException">The host refuses another socket.</exception>
    void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<HostRouteChanges> changed);

    /// <summary>Takes charge of Pawl's routes in a table, including those that an earlier process left there.</summary>
    /// <exception cref="InvalidOperationException">The table is open at that metric already: each would undo the other's work.</exception>
    IForwardingTable OpenTable(KernelSettings settings);

    /// <summary>Starts BFD. Call it once at most.</summary>
    /// <param name="disk">Where an earlier edge may have left sessions, and where this one leaves its own.</param>
    IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed);

    /// <summary>Keeps these next hops, and no others, out of every group of every table that has another. It does not block.</summary>
    void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops);
}

/// <summary>OSPF on one link.</summary>
public interface ILinkSocket : IDisposable
{
    void JoinAllDRouters(bool member);

    /// <summary>Sends in order, each from its own source address, without blocking. Returns how many the host refused.</summary>
    int Send(ReadOnlySpan<Datagram> datagrams);
}

/// <summary>Pawl's routes in one table. They outlive this object, and the process.</summary>
public interface IForwardingTable : IDisposable
{
    /// <summary>
    /// Makes the changes part of what the table should hold. A route that cannot be installed now (its link is down, or
    /// another program has the prefix at this metric) is no error: it is tried again, and shows in <see cref="Trouble"/>.
    /// </summary>
    Task Apply(ForwardingChanges changes);

    /// <summary>Why some routes are not installed, in a sentence for the operator; null when all are.</summary>
    string? Trouble { get; }

    /// <summary>
    /// Some routes were adopted from an earlier process or made stale by <see cref="ForwardingChanges.Restart"/>, and have been
    /// neither named again nor swept. Up to date once the table is open, and whenever <see cref="Apply"/> completes.
    /// </summary>
    bool HasStaleRoutes { get; }

    /// <param name="changed">Called with all conflicts, soon and then after each change, one call at a time. It must not block.</param>
    void WatchConflicts(Action<ValueList<RouteConflict>> changed) => changed([]);
}
