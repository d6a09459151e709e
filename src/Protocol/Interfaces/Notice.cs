using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>Something on an interface that is worth a line in the log.</summary>
public abstract record Notice;

public sealed record InterfaceChanged(InterfaceState From, InterfaceState To, Designation Designation) : Notice;

public sealed record NeighborChanged(NeighborKey Neighbor, StateChange Change) : Notice;

public sealed record NeighborModeChanged(NeighborKey Neighbor, Strength To) : Notice;

/// <summary>The interface has followed its neighbors into a mode, or has gone back to its own.</summary>
public sealed record SendModeChanged(AcceptedMode To) : Notice;

public sealed record HelpChanged(NeighborKey Neighbor, HelpEvent Event) : Notice;

/// <param name="Count">How many were dropped since the last such notice, which is at least a minute ago.</param>
/// <param name="Advice">A sentence or two, or nothing.</param>
public sealed record PacketsDropped(IpAddress Source, Verdict Verdict, long Count, string Advice) : Notice;
