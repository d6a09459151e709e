using System.Collections.Concurrent;
using System.Diagnostics;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Packets;
using Pawl.Telemetry;

namespace Pawl.Edge.Telemetry;

/// <summary>
/// Wraps an edge with metrics, and with the first and last span of a route change: the packet received, and the kernel write.
/// </summary>
internal sealed class WatchedEdge(string name, IEdge edge, EdgeMetrics metrics) : IEdge
{
    private readonly ConcurrentDictionary<(RouterId Router, string Link), Activity> _unconfirmed = [];

    public Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation) => request switch
    {
        InstallRoutes install => Install(install, cancellation),
        Receive receive when Spans.AreWanted => Receive(receive, cancellation),
        WatchLinks watch when Spans.AreWanted => Watch(watch, cancellation),
        _ => edge.Call(request, cancellation),
    };

    private async Task<EdgeReply> Install(InstallRoutes request, CancellationToken cancellation)
    {
        var changes = request.Changes.Routes.Count + request.Changes.Groups.Count;
        if (changes == 0)
            return await edge.Call(request, cancellation).ConfigureAwait(false);

        using var span = Spans.Begin("kernel.write", request.Trace)?.SetTag("pawl.edge", name).SetTag("pawl.changes", changes);
        var began = Stopwatch.GetTimestamp();
        var reply = await edge.Call(request, cancellation).ConfigureAwait(false);
        if (reply is RoutesInstalled)
        {
            metrics.WriteTime.Record(Stopwatch.GetElapsedTime(began).TotalSeconds, Instruments.Label("edge", name));
            metrics.RouteChanges.Add(changes, Instruments.Label("edge", name));
        }

        if (((reply as Refusal)?.Message ?? (reply as RoutesInstalled)?.Trouble) is { } trouble)
            span?.SetStatus(ActivityStatusCode.Error, trouble);
        return reply;
    }

    /// <summary>
    /// The edge has no keys, so it cannot tell a Link State Update from a forgery. It exports the receive span only when the next request
    /// refers to it, which the interface grain does only if an update in the batch was authentic.
    /// </summary>
    private async Task<EdgeReply> Receive(Receive request, CancellationToken cancellation)
    {
        var port = (request.Claim.Router, Link: request.Claim.Port);
        if (_unconfirmed.TryRemove(port, out var last) && last.Id == request.Trace)
            last.Stop();

        var reply = await edge.Call(request, cancellation).ConfigureAwait(false);
        if (reply is not Inbound inbound
            || !inbound.Datagrams.Any(datagram => datagram.Payload.Span is [_, (byte)PacketType.LinkStateUpdate, ..])
            || Spans.Begin("edge.receive", null) is not { } span)
        {
            return reply;
        }

        _unconfirmed[port] = span.SetTag("pawl.edge", name).SetTag("pawl.link", port.Link).SetTag("pawl.packets", inbound.Datagrams.Count);
        return reply with { Trace = span.Id };
    }

    private async Task<EdgeReply> Watch(WatchLinks request, CancellationToken cancellation)
    {
        var reply = await edge.Call(request, cancellation).ConfigureAwait(false);
        using var span = reply is LinkView ? Spans.Begin("edge.links", null)?.SetTag("pawl.edge", name) : null;
        return reply with { Trace = span?.Id };
    }
}
