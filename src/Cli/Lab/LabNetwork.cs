using Microsoft.Extensions.Logging;
using Pawl.Edge;
using Pawl.Edge.Memory;
using Pawl.Edge.Witnessing;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Lab;

/// <summary>A lab's links, and an edge for each of its routers.</summary>
internal sealed class LabNetwork : IDisposable
{
    private readonly Dictionary<string, LocalEdge> _edges;

    public LabNetwork(LabConfiguration lab, ILogger logger)
    {
        var hosts = lab.Routers.ToDictionary(router => router.Configuration.Name, router => new MemoryNetwork(router.Loopback));
        Links = [.. lab.Links.Select(link =>
        {
            var cable = new MemoryLink(link.Name, link.Mtu);
            foreach (var port in link.Ports)
                hosts[port.Router].Plug(port.Device, port.Address, cable);
            return cable;
        })];
        _edges = hosts.ToDictionary(host => host.Key, host => new LocalEdge(host.Value, Witness.InMemory(), TimeProvider.System, logger));
    }

    public IReadOnlyList<MemoryLink> Links { get; }

    public LocalEdge EdgeOf(string router) => _edges[router];

    public void Dispose()
    {
        foreach (var edge in _edges.Values)
            edge.Dispose();
    }
}
