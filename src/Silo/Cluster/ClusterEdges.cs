using System.Collections.Concurrent;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Silo.EdgeStreams;

namespace Pawl.Silo.Cluster;

/// <summary>
/// The way from this silo to each edge. An edge keeps a stream to every silo, so there is no extra hop; only while this silo has
/// no stream does another pass its requests on.
/// </summary>
internal sealed class ClusterEdges(EdgeConnections connections, Silos silos, TimeProvider time)
{
    /// <summary>The interfaces of an edge that is away all keep asking for it. They share one search.</summary>
    private static readonly TimeSpan SearchLifetime = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan SearchPatience = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<EdgeName, (Task<SiloAddress?> Holder, long BegunAt)> _searches = [];

    public IEdge Find(EdgeName name) => new Way(this, name);

    private Task<EdgeReply> Call(EdgeName name, EdgeRequest request, CancellationToken cancellation) =>
        connections.Find(name)?.Call(request, cancellation) ?? Relay(name, request, cancellation);

    private async Task<EdgeReply> Relay(EdgeName name, EdgeRequest request, CancellationToken cancellation)
    {
        if (!_searches.TryGetValue(name, out var search) || (search.Holder is { IsCompleted: true, Result: null }
            && time.GetElapsedTime(search.BegunAt) > SearchLifetime))
        {
            _searches[name] = search = (Search(name), time.GetTimestamp());
        }

        if (await search.Holder is { } holder)
        {
            try
            {
                if (await silos.Grain(holder).Relay(name, request, cancellation) is { } reply)
                    return reply;
            }
            catch (Exception failure) when (failure.IsUnreachable())
            {
                // The search below forgets that silo.
            }

            _searches.TryRemove(KeyValuePair.Create(name, search));
        }

        throw new EdgeUnavailableException($"The edge {name} is not connected to any silo.");
    }

    private async Task<SiloAddress?> Search(EdgeName name)
    {
        var questions = silos.Active.Where(silo => !silo.Equals(silos.Self)).Select(async silo =>
        {
            try
            {
                return await silos.Grain(silo).Holds(name).WaitAsync(SearchPatience, time) ? silo : null;
            }
            catch (Exception failure) when (failure.IsUnreachable())
            {
                return null;
            }
        });
        await foreach (var answer in Task.WhenEach(questions))
        {
            if (await answer is { } holder)
                return holder;
        }

        return null;
    }

    private sealed class Way(ClusterEdges edges, EdgeName name) : IEdge
    {
        public Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation) => edges.Call(name, request, cancellation);
    }
}
