using System.Collections.Concurrent;
using Pawl.Grains;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Standalone;

/// <summary>The routers of one process: the one of <c>pawl run</c>, or those of a lab.</summary>
public sealed class LocalCatalog(IGrainFactory grains, Deployment deployment, Store store, SiloAlarms alarms, TimeProvider time)
    : IRouterCatalog, IDisposable
{
    /// <summary>The key of <c>pawl run</c>'s router, whatever its name: replay marks must outlast a new name.</summary>
    private const string OnlyKey = "router";

    private static readonly TimeSpan DeadlinePoll = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<string, LocalRouter> _routers = [];
    private readonly SemaphoreSlim _turn = new(1);
    private readonly HashSet<LocalRouter> _watched = [];
    private volatile bool _hasDeparted;

    /// <summary>What <c>pawl run</c>'s router was last configured from.</summary>
    public ConfigurationSource? Source => _routers.GetValueOrDefault(OnlyKey)?.Source;

    /// <summary>What a lab's routers run until a file is applied to one.</summary>
    public ConfigurationSource? LabFile { get; set; }

    /// <summary>A change of <c>pawl run</c>'s router waits to be confirmed.</summary>
    public bool HasPendingChange => _routers.GetValueOrDefault(OnlyKey)?.IsPending == true;

    /// <summary>Raised when a configuration other than a change of secrets has been applied.</summary>
    public event Action? Applied;

    public static void RequireOwnEdge(RouterConfiguration configuration)
    {
        foreach (var edge in configuration.Edges().Where(edge => edge != EdgeName.Default))
        {
            throw ManagementException.Invalid(
                $"The configuration names the edge {edge}, and this process has only its own links. "
                + $"Remove `{edge}/`, or apply it to a cluster.");
        }
    }

    public Task<IReadOnlyList<CatalogedRouter>> List() => Task.FromResult<IReadOnlyList<CatalogedRouter>>(
        [.. _routers.Select(router => new CatalogedRouter(router.Value.Name, router.Key))
            .OrderBy(router => router.Name, StringComparer.Ordinal)]);

    public string KeyOf(string name) => deployment.NamesRouters ? name : OnlyKey;

    public Task Apply(RouterConfiguration configuration, ConfigurationSource source, bool dryRun) =>
        Change(configuration, dryRun ? null : router => router.Apply(configuration, source));

    public Task ApplyOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds) =>
        Change(configuration, router => router.Try(configuration, source, seconds));

    public Task<ShownConfiguration?> Show(string key) => Task.FromResult(
        _routers.GetValueOrDefault(key) is { } router && (router.Source ?? LabFile) is { } source
            ? ShownConfiguration.Of(source.Path, source.Text, router.Name)
            : null);

    public async Task<Confirmation> Confirm(string key)
    {
        var router = _routers.GetValueOrDefault(key) ?? throw ManagementException.NotFound($"There is no router {key}.");
        Confirmation? confirmation = null;
        await InTurn(router, async () => confirmation = await router.Confirm());
        return confirmation!;
    }

    public Task<EdgeName[]> Delete(string name) =>
        throw ManagementException.Invalid("Only a cluster's routers can be deleted. Stop the process to end this one.");

    /// <summary>Starts a router.</summary>
    public async Task Run(RouterConfiguration configuration, ConfigurationSource? source)
    {
        RequireOwnEdge(configuration);
        var key = KeyOf(configuration.Name);
        var record = deployment.Recovery is null ? null : new LocalTrialRecord(store, key);
        var router = new LocalRouter(key, grains.GetGrain<IRouterGrain>(key), record, alarms, time);
        await InTurn(router, () => router.Start(configuration, source));
        _routers[key] = router;
    }

    /// <summary>Gives <c>pawl run</c>'s router other secrets, if <paramref name="replaces"/> is still its source.</summary>
    public Task ChangeSecrets(RouterConfiguration configuration, ConfigurationSource source, ConfigurationSource replaces) =>
        _routers.GetValueOrDefault(OnlyKey) is { } router
            ? InTurn(router, () => ReferenceEquals(replaces, router.Source) ? router.Configure(configuration, source) : Task.CompletedTask)
            : throw new IOException("The router is stopping.");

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

    public void Dispose()
    {
        _hasDeparted = true;
        _turn.Dispose();
    }

    /// <param name="change">Null only checks.</param>
    private async Task Change(RouterConfiguration configuration, Func<LocalRouter, Task>? change)
    {
        if (_routers.IsEmpty && deployment.Recovery is not null)
            throw new IOException("The router is stopping, or still waits to take over. To change its file, stop Pawl and start it again.");
        if (!_routers.TryGetValue(KeyOf(configuration.Name), out var router))
            throw ManagementException.Invalid($"This lab has no router {configuration.Name}. Give the file the `name` of one that it has.");
        RequireOwnEdge(configuration);
        if (change is null)
            return;

        await InTurn(router, () => change(router));
        Applied?.Invoke();
    }

    private async Task InTurn(LocalRouter router, Func<Task> work)
    {
        await _turn.WaitAsync();
        try
        {
            if (_hasDeparted)
                throw new IOException("The router is stopping.");
            await work();
            if (router.IsPending && _watched.Add(router))
                _ = WatchDeadline(router);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>An attempt to undo that fails is made again.</summary>
    private async Task WatchDeadline(LocalRouter router)
    {
        for (var isPending = true; isPending && !_hasDeparted;)
        {
            await Task.Delay(DeadlinePoll, time);
            try
            {
                await InTurn(router, async () =>
                {
                    if (router.IsDue)
                        await router.Undo();
                    isPending = router.IsPending;
                    if (!isPending)
                        _watched.Remove(router);
                });
            }
            catch (Exception failure) when (ManagementException.From(failure) is not null)
            {
                // The store has raised its own alarm, or the process is stopping.
            }
        }
    }
}
