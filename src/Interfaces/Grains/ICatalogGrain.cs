using Orleans.Concurrency;
using Pawl.Protocol.Configuration;

namespace Pawl.Interfaces.Grains;

/// <summary>The routers of a cluster. It makes changes one at a time, and keeps routers off each other's links and tables.</summary>
[Alias("catalog")]
public interface ICatalogGrain : IGrainWithIntegerKey
{
    [Alias("list")]
    [AlwaysInterleave]
    Task<string[]> List();

    /// <summary>Returns why the router cannot run beside the others, or null once it runs.</summary>
    /// <param name="source">Null only checks.</param>
    [Alias("apply")]
    [ResponseTimeout("00:00:30")]
    Task<string?> Apply(RouterConfiguration configuration, ConfigurationSource? source);

    /// <summary>As <see cref="Apply"/>, by <see cref="IRouterGrain.ConfigureOnTrial"/>. The router keeps its former claims too.</summary>
    [Alias("apply-on-trial")]
    [ResponseTimeout("00:00:30")]
    Task<string?> ApplyOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds);

    /// <summary>Returns the edges that could not be told to remove its routes.</summary>
    [Alias("delete")]
    [ResponseTimeout("00:00:30")]
    Task<EdgeName[]> Delete(string router);

    /// <summary>Gives back to a store that has lost them the routers that are known to run.</summary>
    [Alias("audit")]
    [ResponseTimeout("00:00:30")]
    Task Audit(string[] running);
}
