using System.Collections.Concurrent;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains;

/// <summary>All that differs, for grains, between one process and a cluster.</summary>
/// <param name="Edge">The way to an edge, for the router with the given key. It need not be connected now.</param>
/// <param name="Cluster">Null in one process.</param>
public sealed record Deployment(Func<string, EdgeName, IEdge> Edge, ClusterMeans? Cluster)
{
    /// <summary>Null unless it is <c>pawl run</c>.</summary>
    public LocalRecovery? Recovery { get; init; }

    /// <summary>Null in a lab, whose routers keep their history only in memory.</summary>
    public IHistoryStore? History { get; init; }

    /// <summary>Null, like <see cref="CheckpointSealer"/>, in a lab, which nothing resumes.</summary>
    internal IJournalStore? Journals => Cluster?.Journals ?? Recovery?.Journals;

    internal Sealer? CheckpointSealer => Cluster?.Sealer ?? Recovery?.Sealer;

    /// <summary>Log lines name the router, since there may be several.</summary>
    public bool NamesRouters { get; init; } = true;

    /// <summary>The least first value of each 32-bit counter, so that a test can reach the wrap.</summary>
    public uint FirstCounter { get; init; }

    /// <summary>Reads a stored configuration. The simulator, whose configurations have no text, replaces it.</summary>
    internal Func<ConfigurationSource, DateTimeOffset, Reading<RouterConfiguration>> ReadConfiguration { get; init; } =
        (source, now) => source.Read(now);

    /// <summary>In one process configurations are kept here, by router key, so that no secret reaches the state folder.</summary>
    internal ConcurrentDictionary<string, RouterConfiguration> Configurations { get; } = [];
}

/// <param name="Lease">How long an edge keeps saying Hello for a silent interface.</param>
public sealed record ClusterMeans(Sealer Sealer, IJournalStore Journals, TimeSpan Lease);
