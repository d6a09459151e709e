using Microsoft.Extensions.Logging;
using Pawl.Edge.Bfd;
using Pawl.Edge.Ports;
using Pawl.Edge.Resuming;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge;

/// <summary>The edge itself. It answers grains in this process, or those behind its uplinks, from any thread.</summary>
/// <remarks>Its tasks go on in the caller's scheduler and never in the thread pool, so that the simulator can run it repeatably.</remarks>
public sealed class LocalEdge : IEdge, IDisposable
{
    private readonly Witness _witness;
    private readonly BfdSessions _bfd;
    private readonly PortTable _ports;
    private readonly RouteTables _routes;
    private readonly KernelRouteViews _foreign;
    private readonly Guid _instance = Guid.NewGuid();
    private readonly Watched<LinkView> _links = new();

    /// <param name="disk">Where checkpoints and BFD sessions pass from one edge to the next; null if nowhere.</param>
    public LocalEdge(INetwork network, Witness witness, TimeProvider time, ILogger logger, IResumeDisk? disk = null)
    {
        if (disk is not null)
            CheckpointFile.RemoveExpired(disk);
        _witness = witness;
        _bfd = new(network, disk, time);
        _ports = new(new(network, new(), new(time), _bfd, time, logger), witness, disk);
        _routes = new(network, _ports.Counters);
        _foreign = new(network);
        network.Watch(LinksChanged);
    }

    /// <summary>Null unless BFD has been asked for.</summary>
    public BfdCounts? BfdCounts => _bfd.Counts;

    public async Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation)
    {
        try
        {
            return request switch
            {
                Receive receive => await _ports.Receive(receive, cancellation),
                Transmit transmit => await _ports.Transmit(transmit),
                WatchBfd watch => await _ports.Watch(watch, cancellation),
                InstallRoutes install => await _routes.Install(install),
                WatchLinks seen =>
                    await _links.Next(view => view.Instance == seen.Instance && view.Revision == seen.Revision, cancellation),
                WatchKernelRoutes watch => await _foreign.Watch(watch, cancellation),
                WatchConflicts watch => await _routes.Watch(watch, cancellation),
                GetHighWaterMarks query => _witness.Of(query.Router, query.Protocol.Qualify(query.Link)).Marks,
                Attach attach => await _ports.Attach(attach, _links.Value?.Links ?? []),
                Detach detach => _ports.Detach(detach.Claim),
                DescribeEdge => Describe(),
                _ => new Refusal(RefusalKind.Failed, $"This edge does not know the request {request.GetType().Name}."),
            };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            return new Refusal(RefusalKind.Failed, failure.Message);
        }
    }

    public EdgeStatus Describe()
    {
        var (counts, ports) = (_ports.Counters, _ports.Open.ToList());
        return new(
            Release.Version,
            ports.Count,
            counts[EdgeCount.Received],
            counts[EdgeCount.Shed],
            counts[EdgeCount.Sent],
            counts[EdgeCount.LeaseHellos],
            counts[EdgeCount.Fenced],
            ports.Sum(port => port.Queued));
    }

    /// <summary>Says nothing to the neighbors in OSPF, suspends BFD, and leaves the routes in the kernel.</summary>
    public void Dispose()
    {
        _ports.Dispose();
        _routes.Dispose();
    }

    private void LinksChanged(ValueList<Link> links)
    {
        var revision = (_links.Value?.Revision ?? 0) + 1;
        const EdgeAbilities All = EdgeAbilities.SharedKernel | EdgeAbilities.Bfd | EdgeAbilities.Ospfv3 | EdgeAbilities.RoutePolicy;
        _links.Set(new(_instance, revision, links) { Abilities = All });
        _ports.CloseVanished(links);
    }
}
