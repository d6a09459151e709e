using Orleans.Services;
using Pawl.Protocol.Alarms;

namespace Pawl.Interfaces.Grains;

/// <summary>
/// One silo's alarms. Unlike <see cref="ISiloGrain"/>, a grain service is reached by its silo's address alone. It therefore answers while
/// the grain directory waits for a dead silo, which it does for as long as the store is away. A silo of release 0.1.0 has none.
/// </summary>
[Alias("silo-alarms")]
public interface ISiloAlarmService : IGrainService
{
    [Alias("alarms")]
    Task<Alarm[]> Alarms();

    /// <summary>The keys of the router grains on this silo.</summary>
    [Alias("routers")]
    Task<string[]> Routers();
}
