using Pawl.Protocol.Authentication;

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

/// <param name="Witnessed">The highest number that the store is known to have granted.</param>
/// <param name="UnixTime">A floor like <paramref name="AtLeast"/>, unless it lies so far ahead that the clock must be wrong.</param>
public sealed record ReservationRequest(SequenceNumber Witnessed, uint Count, uint AtLeast = 0, uint UnixTime = 0, bool StartOver = false);

/// <param name="Block">Null if the numbers have run out.</param>
/// <param name="RolledBack">The store was behind what it had granted.</param>
public sealed record Reservation(NumberBlock? Block, bool RolledBack);
