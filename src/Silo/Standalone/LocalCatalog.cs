using System.Collections.Concurrent;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Standalone;

/// <summary>The routers of one process: the one of <c>pawl run</c>, or those of a lab.</summary>
public sealed class LocalCatalog(IGrainFactory grains, Deployment deployment) : IRouterCatalog, IDisposable
{
    /// <summary>The key of <c>pawl run</c>'s router, whatever its name: replay marks must outlast a new name.</summary>
    private const string OnlyKey = "router";

    private readonly ConcurrentDictionary<string, (string Name, ConfigurationSource? Source)> _routers = [];
    private readonly SemaphoreSlim _turn = new(1);
    private bool _hasDeparted;

    /// <summary>What <c>pawl run</c>'s router was last configured from.</summary>
    public ConfigurationSource? Source => _routers.GetValueOrDefault(OnlyKey).Source;

    /// <summary>Raised when a configuration other than a change of secrets has been applied.</summary>
    public event Action? Applied;

    public Task<IReadOnlyList<CatalogedRouter>> List() => Task.FromResult<IReadOnlyList<CatalogedRouter>>(
        [.. _routers.Select(router => new CatalogedRouter(router.Value.Name, router.Key))
            .OrderBy(router => router.Name, StringComparer.Ordinal)]);

    public string KeyOf(string name) => deployment.NamesRouters ? name : OnlyKey;

    public async Task Apply(RouterConfiguration configuration, ConfigurationSource source, bool dryRun)
    {
        if (!_routers.ContainsKey(KeyOf(configuration.Name)))
            throw ManagementException.Invalid($"This lab has no router {configuration.Name}. Give the file the `name` of one that it has.");
        RequireOwnEdge(configuration);
        if (dryRun)
            return;
        await Run(configuration, source);
        Applied?.Invoke();
    }

    public Task<EdgeName[]> Delete(string name) =>
        throw ManagementException.Invalid("Only a cluster's routers can be deleted. Stop the process to end this one.");

    /// <summary>Starts or changes a router.</summary>
    /// <param name="replaces">If given, nothing happens unless this is still the router's source.</param>
    public async Task Run(RouterConfiguration configuration, ConfigurationSource? source, ConfigurationSource? replaces = null)
    {
        RequireOwnEdge(configuration);
        var key = KeyOf(configuration.Name);
        await _turn.WaitAsync();
        try
        {
            if (_hasDeparted)
                throw new IOException("The router is stopping.");
            if (replaces is not null && !ReferenceEquals(replaces, _routers[key].Source))
                return;
            await grains.GetGrain<IRouterGrain>(key).Configure(configuration, null);
            _routers[key] = (configuration.Name, source);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Withdraws every router from its network and its kernel.</summary>
    /// <param name="mayRestart">A router that is configured for a graceful restart stays instead, for the next process.</param>
    /// <returns>False if it stays.</returns>
    public async Task<bool> Depart(bool mayRestart = false)
    {
        await _turn.WaitAsync();
        _hasDeparted = true;
        _turn.Release();
        if (mayRestart && await grains.GetGrain<IRouterGrain>(OnlyKey).PrepareRestart())
            return false;

        await Task.WhenAll(_routers.Keys.Select(key => grains.GetGrain<IRouterGrain>(key).Depart(delete: false)));
        _routers.Clear();
        return true;
    }

    public void Dispose() => _turn.Dispose();

    private static void RequireOwnEdge(RouterConfiguration configuration)
    {
        foreach (var edge in configuration.Edges().Where(edge => edge != EdgeName.Default))
        {
            throw ManagementException.Invalid(
                $"The configuration names the edge {edge}, and this process has only its own links. "
                + $"Remove `{edge}/`, or apply it to a cluster.");
        }
    }
}
