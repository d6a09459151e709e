using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Bfd;

/// <summary>Runs a <see cref="BfdTable"/> by its own clock. Disposing of it suspends the sessions for the next edge.</summary>
public interface IBfdRunner : IDisposable
{
    BfdCounts Counts { get; }

    /// <summary>Neither this nor <see cref="Release"/> calls back before it returns.</summary>
    void Want(BfdPeer peer, BfdTimers timers);

    void Release(BfdPeer peer);
}

/// <summary>Told of a change, one call at a time.</summary>
/// <param name="trouble">Why the session cannot run; else null.</param>
public delegate void BfdChanged(BfdPeer peer, BfdReading reading, string? trouble);
