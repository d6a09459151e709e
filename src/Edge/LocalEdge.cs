using Microsoft.Extensions.Logging;
using Pawl.Edge.Ports;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge;

/// <summary>The edge itself. It answers grains in this process, or those behind its uplinks, from any thread.</summary>
public sealed class LocalEdge : IEdge, IDisposable
{
    private readonly Lock _watching = new();
    private readonly Witness _witness;
    private readonly PortTable _ports;
    private readonly RouteTables _routes;
    private readonly KernelRouteViews _foreign;
    private LinkView _view = new(Guid.NewGuid(), 0, []);
    private TaskCompletionSource<EdgeReply> _nextView = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public LocalEdge(INetwork network, Witness witness, TimeProvider time, ILogger logger)
    {
        (_witness, _ports) = (witness, new(network, witness, time, logger));
        _routes = new(network, _ports.Counters);
        _foreign = new(network);
        network.Watch(LinksChanged);
    }

    public async Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation)
    {
        try
        {
            return request switch
            {
                Receive receive => await _ports.Receive(receive, cancellation).ConfigureAwait(false),
                Transmit transmit => await _ports.Transmit(transmit).ConfigureAwait(false),
                InstallRoutes install => await _routes.Install(install).ConfigureAwait(false),
                WatchLinks watch => await Watch(watch, cancellation).ConfigureAwait(false),
                WatchKernelRoutes watch => await _foreign.Watch(watch, cancellation).ConfigureAwait(false),
                Testify testify => _witness.Of(testify.Router, testify.Link).Testimony,
                Attach attach => await _ports.Attach(attach, _view.Links).ConfigureAwait(false),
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

    /// <summary>Says nothing to the neighbors, and leaves the routes in the kernel.</summary>
    public void Dispose()
    {
        _ports.Dispose();
        _routes.Dispose();
    }

    private Task<EdgeReply> Watch(WatchLinks seen, CancellationToken cancellation)
    {
        lock (_watching)
        {
            var isCurrent = (seen.Instance, seen.Revision) == (_view.Instance, _view.Revision);
            return isCurrent ? _nextView.Task.WaitAsync(cancellation) : Task.FromResult<EdgeReply>(_view);
        }
    }

    private void LinksChanged(ValueList<Link> links)
    {
        lock (_watching)
        {
            _nextView.SetResult(_view = new(_view.Instance, _view.Revision + 1, links));
            _nextView = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        _ports.CloseVanished(links);
    }
}
