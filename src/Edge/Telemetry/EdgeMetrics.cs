using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Pawl.Edge.Uplink;
using Pawl.Interfaces.Edges;
using Pawl.Telemetry;
using static Pawl.Telemetry.Instruments;

namespace Pawl.Edge.Telemetry;

/// <summary>The metrics of this process's edges. Packets are counted by the edges themselves, and only read here.</summary>
public sealed class EdgeMetrics : IDisposable
{
    private readonly Meter _meter = NewMeter();
    private readonly ConcurrentDictionary<string, LocalEdge> _edges = [];

    public EdgeMetrics()
    {
        WriteTime =
            _meter.CreateDuration("pawl.kernel.write.duration", "Time that the edge took to put a batch of routes into the kernel.");
        RouteChanges =
            _meter.CreateCounter<long>("pawl.kernel.route_changes", null, "Routes and next-hop groups added, changed or removed.");
        _meter.CreateObservableCounter("pawl.edge.packets", Packets, null, "Packets at the edge, by what became of them.");
        _meter.CreateObservableCounter("pawl.edge.bfd_packets", BfdPackets, null, "BFD packets, by what became of them.");
        _meter.CreateObservableGauge("pawl.edge.ports", () => Each(status => status.Ports), null, "Links on which the edge speaks OSPF.");
        _meter.CreateObservableGauge(
            "pawl.edge.queued_packets", () => Each(status => status.Queued), null, "Received packets that wait for their grains.");
    }

    internal Histogram<double> WriteTime { get; }

    internal Counter<long> RouteChanges { get; }

    /// <summary>Returns the edge with its calls timed and traced.</summary>
    public IEdge Watch(string name, LocalEdge edge)
    {
        _edges[name] = edge;
        return new WatchedEdge(name, edge, this);
    }

    public void Watch(Uplinks uplinks) =>
        _meter.CreateObservableGauge("pawl.edge.silos", () => uplinks.Connected, null, "Silos that this edge has a stream to.");

    public void Dispose() => _meter.Dispose();

    private IEnumerable<Measurement<long>> Each(Func<EdgeStatus, long> value) =>
        _edges.Select(edge => new Measurement<long>(value(edge.Value.Describe()), Label("edge", edge.Key)));

    private IEnumerable<Measurement<long>> BfdPackets()
    {
        foreach (var (name, edge) in _edges)
        {
            if (edge.BfdCounts is not { } counts)
                continue;
            var label = Label("edge", name);
            yield return new(counts.Sent, label, Label("outcome", "sent"));
            yield return new(counts.Accepted, label, Label("outcome", "accepted"));
            yield return new(counts.Malformed, label, Label("outcome", "malformed"));
            yield return new(counts.BadTtl, label, Label("outcome", "bad-ttl"));
            yield return new(counts.Authenticated, label, Label("outcome", "auth-type-mismatch"));
            yield return new(counts.NoSession, label, Label("outcome", "no-session"));
        }
    }

    private IEnumerable<Measurement<long>> Packets()
    {
        foreach (var (name, edge) in _edges)
        {
            var status = edge.Describe();
            var label = Label("edge", name);
            yield return new(status.Received, label, Label("outcome", "received"));
            yield return new(status.Shed, label, Label("outcome", "shed"));
            yield return new(status.Sent, label, Label("outcome", "sent"));
            yield return new(status.LeaseHellos, label, Label("outcome", "lease-hello"));
            yield return new(status.Fenced, label, Label("outcome", "fenced"));
        }
    }
}
