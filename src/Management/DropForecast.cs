using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Management;

/// <summary>Which of a router's present adjacencies a new configuration would end.</summary>
internal static class DropForecast
{
    public static List<DropRow> For(RouterSurvey router, RouterConfiguration next, DateTimeOffset now)
    {
        var paths = router.Interfaces.Select(port => port.Planned.Plan.Spec).Where(spec => spec?.Virtual is not null).ToDictionary(
            spec => spec!.Identity.Name, spec => new VirtualPath(spec!.Settings.Cost, spec.Identity.Address.Local, spec.Virtual!));
        var plans = InterfacePlan.For(next, router.View.Edges.ToDictionary(edge => edge.Edge, edge => edge.Links), paths);
        List<DropRow> drops = [];
        foreach (var port in router.Interfaces)
        {
            foreach (var neighbor in port.Neighbors.Where(neighbor => neighbor.Status.State >= NeighborState.TwoWay))
            {
                if (Judge(
                    port.Planned.Plan.Spec!, plans.GetValueOrDefault(port.Name)?.Spec, neighbor.Status.Proof, now) is var (certain, reason))
                    drops.Add(new(neighbor.Key.RouterId, neighbor.Key.Address, port.Name, certain, reason));
            }
        }

        return drops;
    }

    private static (bool Certain, string Reason)? Judge(InterfaceSpec before, InterfaceSpec? after, Proof? last, DateTimeOffset now)
    {
        if (after is null)
            return (true, "OSPF would no longer run on the interface");
        if (after.Identity != before.Identity)
            return (true, "the interface would start over, since its area, its type or the router ID changes");
        if ((after.Settings.HelloInterval, after.Settings.DeadInterval) != (before.Settings.HelloInterval, before.Settings.DeadInterval))
            return (false, "unless the neighbor gets the same intervals within the dead interval");

        var old = before.Settings.Authentication;
        var next = after.Settings.Authentication;
        if (next.Mode != old.Mode)
            return (false, "unless the neighbor gets the same authentication mode within the dead interval");
        if (next.Mode == AuthenticationMode.None)
            return null;
        if (next.Chain.SendKey(now) is not { } sending)
            return (true, "no key would be valid for sending");

        var used = old.Chain.Keys.FirstOrDefault(key => key.Id == last?.Key.Id);
        if (used is not null && !next.Chain.Keys.Any(key => SignsAlike(key, used) && next.Chain.Accepts(key, now)))
            return (false, $"unless the neighbor changes within the dead interval: its key {used.Id} would no longer be accepted");
        if (SignsAlike(sending, used) || SignsAlike(sending, old.Chain.SendKey(now)))
            return null;
        return (false, next.IsNumbered
            ? $"unless the neighbor already accepts key {sending.Id}"
            : "unless the neighbor has the new password");
    }

    private static bool SignsAlike(Key key, Key? other) =>
        other is not null
            && (key.Id, key.Algorithm, key.Secret, key.Preparation) == (other.Id, other.Algorithm, other.Secret, other.Preparation);
}
