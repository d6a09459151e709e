using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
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
    public static IEnumerable<NeighborRow> Neighbors(RouterSurvey router) =>
        from port in router.Interfaces
        from neighbor in port.Neighbors.OrderBy(neighbor => (neighbor.Key.RouterId.Value, neighbor.Key.Address))
        let status = neighbor.Status
        let id = neighbor.Key.Id
        let designation = port.View!.Status!.Designation
        let isExtended = port.Planned.Plan.Spec!.WireMode == AuthenticationMode.Extended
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
            port.Protocol);

    /// <summary>A pattern that matches no link has a row too, so that a slip in it shows.</summary>
    public static IEnumerable<InterfaceRow> Interfaces(RouterSurvey router) => router.Interfaces.Concat(IdlePatterns(router)).Select(port =>
    {
        var plan = port.Planned.Plan;
        var status = port.View?.Status;
        var settings = plan.Settings;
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
            settings.Passive ? null : settings.Authentication.Mode,
            !settings.Passive && settings.Authentication.IsNumbered ? settings.Authentication.Chain.Name : null,
            settings.Authentication.IsNumbered ? status?.SendKey?.Value : null,
            port.View?.BootCount,
            status?.Sent ?? 0,
            status?.Accepted ?? 0,
            status?.Drops.OrderBy(drop => drop.Key).ToDictionary(drop => drop.Key.Name(), drop => drop.Value) ?? [],
            isPassive ? InterfaceHints.Speed(plan) : InterfaceHints.For(router, plan, status),
            settings.FastHello?.TotalSeconds,
            plan.Protocol,
            plan.Spec?.Identity.InterfaceId is > 0 and var interfaceId ? new(interfaceId) : null,
            settings.Description);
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

    public static IEnumerable<KeyRow> Keys(RouterSurvey router, DateTimeOffset now)
    {
        var configuration = router.View.Configuration;
        var used = configuration.ChainsInUse().Select(chain => chain.Name).ToHashSet();
        var users = router.Interfaces
            .SelectMany(
                port => port.Neighbors.Where(neighbor => neighbor.Status.State != NeighborState.Down), (port, neighbor) => (port, neighbor))
            .ToLookup(
                user => (user.port.Planned.Plan.Settings.Authentication.Chain.Name, user.neighbor.Status.Proof?.Key.Id),
                user => new NeighborName(user.neighbor.Key.RouterId, user.neighbor.Key.Address, user.port.Name));
        return
            from chain in configuration.KeyChains
            from key in chain.Keys.OrderBy(key => (key.Send.Start, key.Id.Value))
            let neighbors = users[(chain.Name, key.Id)].ToList()
            select new KeyRow(
                router.Name,
                chain.Name,
                key.Id.Value,
                key.Algorithm,
                key.Direction,
                key.Preparation,
                key.Accept.From?.UtcDateTime,
                key.Send.From?.UtcDateTime,
                key.Send.Until?.UtcDateTime,
                key.Accept.Until?.UtcDateTime,
                used.Contains(chain.Name) ? StatusOf(key, chain.SendKey(now), neighbors.Count > 0, now) : KeyStatus.Idle,
                chain.Accepts(key, now),
                neighbors);
    }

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

    private static KeyStatus StatusOf(Key key, Key? sending, bool hasUsers, DateTimeOffset now)
    {
        if (key.Id == sending?.Id)
            return KeyStatus.Sending;
        if (hasUsers)
            return KeyStatus.InUse;
        if (key.Sends ? key.Send.Start > now || (key.Send.End > now && key.Send.End > sending?.Send.End) : key.Accept.Start > now)
            return KeyStatus.Waiting;
        return (key.Sends && sending is not null) || key.Accept.End <= now ? KeyStatus.Removable : KeyStatus.Idle;
    }

    private static IEnumerable<SurveyedInterface> IdlePatterns(RouterSurvey router) =>
        from area in router.View.Configuration.Areas
        from rule in area.Interfaces
        where rule is { Pattern.IsPattern: true, Networks: [] }
            && !router.Interfaces.Any(port => port.Protocol == rule.Protocol && port.Name.Matches(rule.Pattern))
        let plan = new InterfacePlan(rule.Pattern, area.Id, rule.Settings, null, null) { Protocol = rule.Protocol }
        select new SurveyedInterface(new(plan, InterfaceState.Down, null), null);

    private static NeighborId? OrNull(NeighborId? id) => id == NeighborId.None ? null : id;
}
