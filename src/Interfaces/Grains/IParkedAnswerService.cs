using Orleans.Services;
using Pawl.Protocol.Flooding;

namespace Pawl.Interfaces.Grains;

/// <summary>Hands out, in parts, the answers of <see cref="IRouterGrain.Ask"/> that are too large for one message.</summary>
[Alias("parked-answers")]
public interface IParkedAnswerService : IGrainService
{
    /// <summary>Null after the last part.</summary>
    /// <exception cref="IOException">The answer has been dropped, because nobody fetched it in time.</exception>
    [Alias("next-part")]
    Task<DatabaseAnswer?> NextPart(Guid ticket);
}
