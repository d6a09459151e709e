using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Comparing;

/// <summary>One OSPF instance of FRR or BIRD, as its <c>show</c> commands describe it.</summary>
/// <param name="Interfaces">Those that speak OSPF. Virtual links show only in the LSAs.</param>
/// <param name="Neighbors">Those in state Full.</param>
public sealed record OldRouter(
    RoutingProtocol Protocol, RouterId Id, Dictionary<AreaId, AreaType> Areas, List<OldInterface> Interfaces, List<OldNeighbor> Neighbors,
    List<ScopedLsa> Database)
{
    /// <summary>BIRD's routes from this instance. Null for FRR, whose kernel routes say which daemon they are from.</summary>
    public HashSet<Prefix>? Routes { get; init; }

    /// <summary>Its LSAs were made up from a description that lacks the P-bit.</summary>
    public bool IsPieced => Routes is not null;
}

/// <param name="Type">Null if Pawl has none like it.</param>
/// <param name="IgnoresMtu">False too where that is not shown.</param>
public sealed record OldInterface(
    string Name, AreaId Area, NetworkType? Type, TimeSpan Hello, uint Dead, uint Priority, uint? Instance, bool IgnoresMtu);

/// <param name="InterfaceId">Zero in OSPFv2.</param>
public sealed record OldNeighbor(string Interface, NeighborKey Key, uint InterfaceId = 0);

/// <summary>What a daemon answers to commands. It throws <see cref="InvalidDataException"/> for one that it cannot answer.</summary>
public delegate string ShowCommands(string command);
