using System.Globalization;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Management;

/// <summary>Which of a router's present adjacencies a new configuration would end.</summary>
internal static class DropForecast
{
    public static List<DropRow> For(RouterSurvey router, RouterConfiguration next, DateTimeOffset now)
    {
        var links = router.View.Edges.ToDictionary(edge => edge.Edge, edge => edge.Links);
        var inherited = InheritedId.Among(router.Interfaces.Select(port => port.Planned.Plan));
        var plans = next.Protocols()
            .SelectMany(protocol => InterfacePlan.For(next.For(protocol), links, PathsOf(router, protocol), inherited).Values)
            .ToDictionary(plan => (plan.Protocol, plan.Name));
        List<DropRow> drops = [];
        foreach (var port in router.Interfaces)
        {
            foreach (var neighbor in port.Neighbors.Where(neighbor => neighbor.Status.State >= NeighborState.TwoWay))
            {
                var after = plans.GetValueOrDefault((port.Protocol, port.Name))?.Spec;
                var session = port.View?.Status?.Bfd.FirstOrDefault(session => session.Address == neighbor.Key.Address);
                var drop = Judge(port.Planned.Plan.Spec!, after, neighbor)
                    ?? AuthenticationForecast.Judge(port, after!.Settings.Authentication, neighbor, now)
                    ?? JudgeBfd(after, session);
                if (drop is var (certain, reason))
                    drops.Add(new(neighbor.Key.RouterId, neighbor.Key.Address, port.Name, certain, reason));
            }
        }

        return drops;
    }

    private static Dictionary<InterfaceName, VirtualPath> PathsOf(RouterSurvey router, RoutingProtocol protocol) => router.Interfaces
        .Where(port => port.Protocol == protocol)
        .Select(port => port.Planned.Plan.Spec)
        .Where(spec => spec?.Virtual is not null)
        .ToDictionary(
            spec => spec!.Identity.Name, spec => new VirtualPath(spec!.Settings.Cost, spec.Identity.Address.Local, spec.Virtual!));

    private static (bool Certain, string Reason)? Judge(InterfaceSpec before, InterfaceSpec? after, NeighborView neighbor)
    {
        var address = neighbor.Key.Address;
        if (after is null)
            return (true, "OSPF would no longer run on the interface");
        if (after.Identity != before.Identity)
            return (true, "the interface would start over, since its area, type, address or instance ID, or the router ID, changes");
        if ((after.Settings.HelloInterval, after.Settings.DeadInterval) != (before.Settings.HelloInterval, before.Settings.DeadInterval))
            return (false, $"unless the neighbor gets the same intervals {Within(before.Settings)}");
        if (after.Settings.TtlSecurity == TtlSecurity.On && before.Settings.TtlSecurity != TtlSecurity.On)
            return (false, "unless the neighbor sends with a TTL of 255");
        if (after.Settings.TtlSecurity == TtlSecurity.Off && before.Settings.TtlSecurity != TtlSecurity.Off)
            return (false, "unless the neighbor accepts a TTL of 1");
        if (after.OffLink?.Admits(address) == false && !after.Identity.IsOnLink(address))
            return (true, "the link has no subnet and would share a secret with another, and the neighbor is not listed for it alone");
        return null;
    }

    private static (bool Certain, string Reason)? JudgeBfd(InterfaceSpec? after, BfdStatus? session) =>
        after?.Settings.Bfd is null && session?.Reading.State == BfdState.Up
            ? (false, "unless the neighbor honours BFD's AdminDown, which BIRD 2.0 and FRR 8.4 do not")
            : null;

    /// <summary>Each end waits for the old dead interval, from a Hello that may be a Hello interval old.</summary>
    private static string Within(InterfaceSettings old) =>
        string.Create(CultureInfo.InvariantCulture, $"within {old.DeadInterval - old.BetweenHellos().TotalSeconds:0.##} s");
}
