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
    /// <summary>The interfaces of an edge that is away all keep asking for it. They share a search's "no" for this long.</summary>
    private static readonly TimeSpan SearchLifetime = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a request waits for a search. The search goes on, so that a slow silo's answer serves the next request.</summary>
    private static readonly TimeSpan SearchWait = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<EdgeName, Task<Finding>> _searches = [];

    public IEdge Find(EdgeName name) => new Way(this, name);

    private Task<EdgeReply> Call(EdgeName name, EdgeRequest request, CancellationToken cancellation) =>
        connections.Find(name)?.Call(request, cancellation) ?? Relay(name, request, cancellation);

    private async Task<EdgeReply> Relay(EdgeName name, EdgeRequest request, CancellationToken cancellation)
    {
        while (true)
        {
            var search = CurrentSearch(name);
            await ((Task)search).WaitAsync(SearchWait, time, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            var finding = search.IsCompleted ? await search : null;
            if (finding?.Holder is { } holder)
            {
                if (await TryRelay(holder, name, request, cancellation) is { } reply)
                    return reply;
                _searches.TryRemove(KeyValuePair.Create(name, search));
            }

            // A router drops the adjacencies of an edge whose links it cannot watch. Only every silo's "no" may cause that, and
            // not a silo that is slow to answer.
            if (request is not WatchLinks || finding is { Holder: null, HaveAllAnswered: true })
                throw new EdgeUnavailableException($"The edge {name} is not connected to any silo.");

            await Task.Delay(SearchLifetime, time, cancellation);
            if (connections.Find(name) is { } stream)
                return await stream.Call(request, cancellation);
        }
    }

    private async Task<EdgeReply?> TryRelay(SiloAddress holder, EdgeName name, EdgeRequest request, CancellationToken cancellation)
    {
        try
        {
            return await silos.Grain(holder).Relay(name, request, cancellation);
        }
        catch (Exception failure) when (failure.IsUnreachable())
        {
            return null;
        }
    }

    private Task<Finding> CurrentSearch(EdgeName name)
    {
        var last = _searches.GetValueOrDefault(name);
        var isStale = last is { IsCompleted: true, Result: { Holder: null } finding } && time.GetElapsedTime(finding.At) > SearchLifetime;
        if (last is not null && !isStale)
            return last;

        // Not on the scheduler of the grain that asks first, which may be deactivated before the others have their answer.
        var search = Task.Run(() => Search(name));
        _searches[name] = search;
        return search;
    }

    private async Task<Finding> Search(EdgeName name)
    {
        var questions = silos.Active.Where(silo => !silo.Equals(silos.Self)).Select(async silo => (silo, Holds: await Holds(silo, name)));
        var haveAllAnswered = true;
        await foreach (var question in Task.WhenEach(questions))
        {
            var (silo, holds) = await question;
            if (holds == true)
                return new(silo, haveAllAnswered, time.GetTimestamp());
            haveAllAnswered &= holds is not null;
        }

        return new(Holder: null, haveAllAnswered, time.GetTimestamp());
    }

    /// <summary>Null if the silo does not answer.</summary>
    private async Task<bool?> Holds(SiloAddress silo, EdgeName name)
    {
        try
        {
            return await silos.Grain(silo).Holds(name);
        }
        catch (Exception failure) when (failure.IsUnreachable())
        {
            return null;
        }
    }

    /// <param name="Holder">A silo that has a stream to the edge.</param>
    private sealed record Finding(SiloAddress? Holder, bool HaveAllAnswered, long At);

    private sealed class Way(ClusterEdges edges, EdgeName name) : IEdge
    {
        public Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation) => edges.Call(name, request, cancellation);
    }
}
