using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Management;

/// <param name="Key">The key of the router's grain.</param>
public sealed record CatalogedRouter(string Name, string Key);

/// <summary>The routers that this process can manage: its own, or its cluster's.</summary>
public interface IRouterCatalog
{
    Task<IReadOnlyList<CatalogedRouter>> List();

    /// <summary>The router of that name if this process runs it, found without the list, which may be on a silo that is lost.</summary>
    CatalogedRouter? FindLocal(string name) => null;

    /// <summary>The grain that a configuration with this name goes to.</summary>
    string KeyOf(string name);

    /// <exception cref="ManagementException">It cannot run here. Nothing has changed.</exception>
    Task Apply(RouterConfiguration configuration, ConfigurationSource source, bool dryRun);

    /// <summary>As <see cref="Apply"/>, and undone unless <see cref="Confirm"/> is called within so many seconds.</summary>
    Task ApplyOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds);

    /// <summary>What the router runs. Null if there is no such router.</summary>
    Task<ShownConfiguration?> Show(string key);

    Task<Confirmation> Confirm(string key);

    /// <summary>Returns the edges that could not be told to remove its routes.</summary>
    Task<EdgeName[]> Delete(string name);
}
