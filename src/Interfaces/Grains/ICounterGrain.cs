using Pawl.Protocol.Failover;

namespace Pawl.Interfaces.Grains;

/// <summary>
/// A number that only rises, advanced by compare-and-swap in the store. The key is a router ID for its boot count, and
/// <c>ROUTER-ID/EDGE/LINK</c> for an interface's AuType 2 numbers. It is never deleted.
/// </summary>
[Alias("counter")]
public interface ICounterGrain : IGrainWithStringKey
{
    /// <summary>The numbers are durable when it returns.</summary>
    /// <exception cref="IOException">The store cannot be reached, or is full or damaged.</exception>
    [Alias("reserve")]
    [ResponseTimeout("00:00:10")]
    Task<Reservation> Reserve(ReservationRequest request);
}
