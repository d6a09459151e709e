using Pawl.Protocol;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Management;

/// <summary>Turns what the grains say of a router into rows.</summary>
internal static class RouterRows
{
    public static IEnumerable<NeighborRow> Neighbors(RouterSurvey router) => Neighbors(router, router.View.Losses.ToLookup(
        loss => (loss.Interface, loss.Neighbor, loss.Protocol), loss => new LastDownRow(loss.Time.UtcDateTime, loss.Cause)));

    private static IEnumerable<NeighborRow> Neighbors(
        RouterSurvey router, ILookup<(InterfaceName, RouterId, RoutingProtocol), LastDownRow> losses) =>
        from port in router.Interfaces
        from neighbor in port.Neighbors.OrderBy(neighbor => (neighbor.Key.RouterId.Value, neighbor.Key.Address))
        let status = neighbor.Status
        let id = neighbor.Key.Id
        let designation = port.View!.Status!.Designation
        let modes = new InterfaceModes(port)
        let mode = modes.HeardIn(neighbor)?.Mode
        let isExtended = port.Protocol.Dialect.Packets.OnWire(mode ?? modes.Sending.Mode) == AuthenticationMode.Extended
        select new NeighborRow(
            router.Name,
            neighbor.Key.RouterId,
            neighbor.Key.Address,
            port.Name,
            status.State,
            status.Priority,
            id == NeighborId.None ? null : id == designation.Designated ? "dr" : id == designation.Backup ? "backup" : null,
            (long)neighbor.InState.TotalSeconds,
            neighbor.StateChanges,
            status.State == NeighborState.Down ? null : Math.Round(Math.Max(0, status.DeadIn.TotalSeconds), 1),
            status.Requests,
            status.Retransmissions,
            status.Proof?.Key.Id.Value,
            isExtended ? status.Proof?.Sequence.BootCount : null,
            status.Proof?.Sequence.Counter,
            status.LockedOut,
            neighbor.Hint,
            router.View.HostNames.FirstOrDefault(named => named.Id == neighbor.Key.RouterId)?.Name,
            status.GraceLeft is { } left ? Math.Round(Math.Max(0, left.TotalSeconds), 1) : null,
            neighbor.IsUnverified,
            port.Protocol,
            mode,
            modes.KeyOf(neighbor)?.Algorithm)
        {
            LastDown = losses[(port.Name, neighbor.Key.RouterId, port.Protocol)].FirstOrDefault(),
            Area = port.Planned.Plan.Area,
        };

    /// <summary>A pattern that matches no link has a row too, so that a slip in it shows.</summary>
    public static IEnumerable<InterfaceRow> Interfaces(RouterSurvey router) => router.Interfaces.Concat(IdlePatterns(router)).Select(port =>
    {
        var plan = port.Planned.Plan;
        var status = port.View?.Status;
        var settings = plan.Settings;
        var modes = new InterfaceModes(port);
        var sending = modes.Sending;
        var isPassive = port.Planned.State == InterfaceState.Passive;
        var address = plan.Spec?.Identity.Address
            ?? plan.Link?.AddressesOf(plan.Protocol.Family).Cast<LinkAddress?>().FirstOrDefault(own => own?.Local.IsLoopback == false);
        return new InterfaceRow(
            router.Name,
            plan.Name,
            plan.Area,
            status?.State ?? (isPassive ? InterfaceState.Passive : InterfaceState.Down),
            port.View?.Silo ?? router.View.Silo,
            settings.Type,
            address?.ToString(),
            plan.Link?.Mtu,
            settings.Cost,
            settings.HelloInterval,
            settings.DeadInterval,
            OrNull(status?.Designation.Designated),
            OrNull(status?.Designation.Backup),
            port.Neighbors.Count(neighbor => neighbor.Status.State != NeighborState.Down),
            settings.Passive ? null : sending.Mode,
            !settings.Passive && sending.IsNumbered ? sending.Chain.Name : null,
            sending.IsNumbered ? status?.SendKey?.Value : null,
            port.View?.BootCount,
            status?.Sent ?? 0,
            status?.Accepted ?? 0,
            status?.Drops.OrderBy(drop => drop.Key).ToDictionary(drop => drop.Key.Name(), drop => drop.Value) ?? [],
            isPassive ? InterfaceHints.Speed(plan) : InterfaceHints.For(router, plan, status),
            settings.FastHello?.TotalSeconds,
            plan.Protocol,
            plan.Spec?.Identity.InterfaceId is > 0 and var interfaceId ? new(interfaceId) : null,
            settings.Description,
            modes.AlsoAccepted(),
            status?.Sequence);
    });

    public static IEnumerable<BfdRow> Bfd(RouterSurvey router) =>
        from port in router.Interfaces
        let settings = port.Planned.Plan.Settings.Bfd
        where settings is not null
        from session in port.View?.Status?.Bfd ?? []
        let reading = session.Reading
        let isUp = reading.State == BfdState.Up
        select new BfdRow(
            router.Name,
            port.Name,
            session.Address,
            reading.State,
            (isUp ? reading.Interval : settings.Interval).TotalSeconds,
            settings.Multiplier,
            reading.RemoteState,
            isUp ? reading.DetectionTime.TotalSeconds : null,
            reading.Diagnostic == BfdDiagnostic.None ? null : reading.Diagnostic,
            session.Trouble ?? WhyNotUp(reading),
            port.Protocol);

    public static RouteRow Of(string router, Route route) => new(
        router,
        route.Prefix,
        route.Type,
        route.Cost,
        [.. route.NextHops.Select(Of)],
        route.Area,
        route.InternalCost,
        route.Tag,
        route.Installed,
        route.Hint,
        route.Protocol);

    public static NextHopRow Of(NextHop hop) => new(hop.Interface, hop.Address == IpAddress.None ? null : hop.Address);

    public static DatabaseRow Of(string router, ScopedLsa scoped, string? hostName)
    {
        var header = scoped.Lsa.Header;
        var (type, id, advertiser) = header.Key;
        return new(
            router, scoped.Scope.Area, type.Named, id, advertiser, header.Sequence.ToString(), header.Age, $"0x{header.Checksum:x4}",
            header.Length, LsaDetails.Of(scoped.Lsa), scoped.Scope.Link, hostName, header.Protocol);
    }

    private static string? WhyNotUp(BfdReading reading) => reading switch
    {
        { State: BfdState.Up } => null,
        { RemoteState: BfdState.AdminDown } => "The neighbor has turned this session off. Only the dead interval watches it.",
        { State: BfdState.Init } => "The neighbor is heard, and does not hear this router. Check that UDP port 3784 is open there.",
        _ => "The neighbor is not heard. Turn BFD on there, single-hop and without authentication, and open UDP port 3784 here.",
    };

    private static IEnumerable<SurveyedInterface> IdlePatterns(RouterSurvey router) =>
        from area in router.View.Configuration.Areas
        from rule in area.Interfaces
        where rule is { Pattern.IsPattern: true, Networks: [] }
            && !router.Interfaces.Any(port => port.Protocol == rule.Protocol && port.Name.Matches(rule.Pattern))
        let plan = new InterfacePlan(rule.Pattern, area.Id, rule.Settings, null, null) { Protocol = rule.Protocol }
        select new SurveyedInterface(new(plan, InterfaceState.Down, null), null);

    private static NeighborId? OrNull(NeighborId? id) => id == NeighborId.None ? null : id;
}
