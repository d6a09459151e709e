using Microsoft.Extensions.Logging;
using Pawl.Edge;
using Pawl.Edge.Memory;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Lab;

/// <summary>A lab's links, and an edge for each of its routers.</summary>
internal sealed class LabNetwork : IDisposable
{
    private readonly Dictionary<string, LocalEdge> _edges;
    private readonly Dictionary<string, IEdge> _watched;

    /// <param name="watch">Wraps an edge to collect its metrics, given its router's name.</param>
    public LabNetwork(LabConfiguration lab, ILogger logger, Func<string, LocalEdge, IEdge> watch)
    {
        var hosts = lab.Routers.ToDictionary(router => router.Configuration.Name, router => new MemoryNetwork(router.Loopback));
        Links = [.. lab.Links.Select(link =>
        {
            var cable = new MemoryLink(link.Name, link.Mtu);
            foreach (var port in link.Ports)
                hosts[port.Router].Plug(port.Device, port.Addresses, cable);
            return cable;
        })];
        _edges = hosts.ToDictionary(host => host.Key, host => new LocalEdge(host.Value, Witness.InMemory(), TimeProvider.System, logger));
        _watched = _edges.ToDictionary(edge => edge.Key, edge => watch(edge.Key, edge.Value));
    }

    public IReadOnlyList<MemoryLink> Links { get; }

    public IEdge EdgeOf(string router) => _watched[router];

    public void Dispose()
    {
        foreach (var edge in _edges.Values)
            edge.Dispose();
    }
}
