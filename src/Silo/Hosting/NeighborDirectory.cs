using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Orleans.GrainDirectory;
using Orleans.Metadata;
using Orleans.Runtime.GrainDirectory;

namespace Pawl.Silo.Hosting;

/// <summary>
/// The directory of this silo's neighbor grains. Only its interface calls a neighbor, from the same silo, so no other silo need know of
/// it. In the cluster's directory its entry could belong to a frozen silo: its first call would time out, which costs the adjacency.
/// </summary>
/// <remarks>An attribute on the grain would reach silos of release 0.1.0 in the cluster's manifest, and they lack this directory.</remarks>
internal sealed class NeighborDirectory : IGrainDirectory, IGrainDirectoryResolver
{
    private static readonly GrainType Neighbor = GrainType.Create("neighbor");

    private readonly ConcurrentDictionary<GrainId, GrainAddress> _addresses = [];

    public bool TryResolveGrainDirectory(
        GrainType grainType, GrainProperties? properties, [NotNullWhen(true)] out IGrainDirectory? grainDirectory)
    {
        grainDirectory = grainType == Neighbor ? this : null;
        return grainDirectory is not null;
    }

    /// <summary>A silo has one activation of a grain at a time, so the last to register is the one that runs.</summary>
    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(_addresses[address.GrainId] = address);

    public Task<GrainAddress?> Register(GrainAddress address, GrainAddress? previousAddress) => Register(address);

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult(_addresses.GetValueOrDefault(grainId));

    public Task Unregister(GrainAddress address)
    {
        _addresses.TryRemove(new(address.GrainId, address));
        return Task.CompletedTask;
    }

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}
