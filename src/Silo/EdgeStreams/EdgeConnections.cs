using System.Net;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Wire;

namespace Pawl.Silo.EdgeStreams;

public sealed record ConnectedEdge(EdgeName Name, IPEndPoint Remote, DateTimeOffset Since);

/// <summary>The edges that have a stream to this silo now. Thread-safe.</summary>
public sealed class EdgeConnections
{
    private readonly Lock _lock = new();
    private readonly Dictionary<EdgeName, RemoteEdge> _edges = [];
    private IPAddress[] _silos = [];

    /// <summary>Raised when <see cref="Find"/> has begun to return a new stream for the edge. A handler must not block.</summary>
    public event Action<EdgeName>? Connected;

    public IReadOnlyCollection<ConnectedEdge> All
    {
        get
        {
            lock (_lock)
                return [.. _edges.Values.Select(edge => edge.Description)];
        }
    }

    /// <summary>
    /// The edge's current stream. Once that has ended, every call on it fails, and the caller must look the edge up again.
    /// </summary>
    public IEdge? Find(EdgeName name)
    {
        lock (_lock)
            return _edges.GetValueOrDefault(name);
    }

    /// <summary>
    /// Tells every edge, now and when it connects, which silos to dial on the port that this one listens on.
    /// An edge hangs up on a silo that is no seed and that no silo lists, so list this one for as long as it has grains.
    /// </summary>
    public void SetSilos(IReadOnlyList<IPAddress> addresses)
    {
        IPAddress[] silos = [.. addresses.Distinct().Take(EdgeProtocol.MaxSilos)];
        lock (_lock)
        {
            if (silos.Length == 0 || silos.ToHashSet().SetEquals(_silos))
                return;
            _silos = silos;
            foreach (var edge in _edges.Values)
                edge.Announce(silos);
        }
    }

    internal void Add(RemoteEdge edge)
    {
        var (name, remote, _) = edge.Description;
        RemoteEdge? older;
        lock (_lock)
        {
            _edges.Remove(name, out older);
            _edges.Add(name, edge);
            if (_silos.Length > 0)
                edge.Announce(_silos);
        }

        older?.End($"a newer stream from {remote} replaced it (if this repeats, two edges run under the name {name})");
        Connected?.Invoke(name);
    }

    internal void Remove(RemoteEdge edge)
    {
        lock (_lock)
        {
            if (_edges.GetValueOrDefault(edge.Description.Name) == edge)
                _edges.Remove(edge.Description.Name);
        }
    }
}
