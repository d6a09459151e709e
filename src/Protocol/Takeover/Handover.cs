using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Takeover;

/// <summary>An OSPFv3 interface ID that another daemon chose, and that neighbors' LSAs refer to. The members' names are stored.</summary>
public sealed record InheritedId(RoutingProtocol Protocol, InterfaceName Interface, uint Id)
{
    /// <summary>The IDs that a running router would not have chosen. Whoever foretells what it would do must keep them too.</summary>
    /// <param name="plans">All that it has.</param>
    public static List<InheritedId> Among(IEnumerable<InterfacePlan> plans) =>
    [
        .. from instance in plans.GroupBy(plan => plan.Protocol)
           let chosen = instance.Key.Dialect.NumberInterfaces(instance.Select(plan => plan.Name))
           from plan in instance
           where plan.Spec is not null && plan.Spec.Identity.InterfaceId != chosen(plan.Name)
           select new InheritedId(plan.Protocol, plan.Name, plan.Spec!.Identity.InterfaceId),
    ];
}

/// <summary>What one instance needs to go on as the restarting router of RFC 3623.</summary>
/// <param name="WasAnnounced">The old daemon has asked for the grace period on every link. Otherwise Pawl must (§5).</param>
public sealed record InheritedRestart(RoutingProtocol Protocol, ValueList<RestartNeighbor> Neighbors, TimeSpan Left, bool WasAnnounced);

/// <summary>What Pawl inherits from the daemon that it replaces.</summary>
/// <param name="FirstCounter">Above every 32-bit sequence number that it has sent.</param>
/// <param name="FirstBootCount">Above the upper half of every 64-bit one.</param>
public sealed record Handover(
    ValueList<InheritedRestart> Restarts, ValueList<InheritedId> InterfaceIds, uint FirstCounter, uint FirstBootCount);
