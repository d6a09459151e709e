using Pawl.Protocol.Authentication;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>What a successor needs to go on with an interface's adjacencies.</summary>
/// <param name="Seen">No LSA later than this has been acknowledged or sent here.</param>
public sealed record InterfaceCheckpoint(
    InterfaceIdentity Identity, InterfaceState State, Designation Designation, DatabaseVersion Seen,
    ValueList<NeighborCheckpoint> Neighbors)
{
    /// <summary>The mode that it has followed its neighbors into; null if it sends in its own.</summary>
    public Strength? Followed { get; init; }
}

public sealed record NeighborCheckpoint(NeighborKey Key, NeighborStatus Status, TimeSpan InState, int StateChanges);
