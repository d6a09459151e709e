using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>The rows of <c>pawl show neighbors</c> for one interface, each with the reason why it is stuck, if it is.</summary>
internal static class NeighborViews
{
    /// <summary>
    /// A router appears once: as a neighbor, else as one whose settings differ, else as an address whose Hellos fail authentication, else
    /// as a configured address.
    /// </summary>
    public static ValueList<NeighborView> Of(
        InterfaceSpec spec, NeighborTable neighbors, RefusedSenders refused, Receiver receiver, HelloSender helloSender, ModeAdvice modes,
        Instant now)
    {
        var namesakes = neighbors.AtLeast(NeighborState.Init).ToLookup(entry => entry.Key.RouterId, entry => entry.Key);
        var heard = neighbors.Entries
            .Where(entry => entry.Status is { State: not NeighborState.Down } or { LockedOut: true })
            .Select(entry => new NeighborView(
                entry.Key,
                entry.StatusAt(now),
                entry.StateChanges == 0 ? TimeSpan.Zero : now - entry.ChangedAt,
                entry.StateChanges,
                Join(
                    Hint(entry, spec, namesakes[entry.Key.RouterId]) ?? WhyStuck(entry.Status, now - entry.ChangedAt, spec),
                    modes.HintFor(entry))))
            .UnionBy(refused.Mismatched.Describe(now), view => view.Key)
            .ToList();
        var addresses = heard.Select(view => view.Key.Address).ToHashSet();
        var others = refused.Unverified.Describe(spec, receiver, now).Concat(helloSender.Describe(spec, now));
        return [.. heard, .. others.Where(view => addresses.Add(view.Key.Address))];
    }

    /// <summary>The message of <c>neighbor-locked-out</c>, or null.</summary>
    public static string? LockOut(NeighborTable neighbors) => neighbors.Entries.FirstOrDefault(entry => entry.StaysLockedOut) is { } locked
        ? $"the neighbor {locked.Key} is locked out. {DropAdvice.LockedOut}"
        : null;

    private static string? Join(string? first, string? second) => first is null || second is null ? first ?? second : $"{first} {second}";

    private static string? Hint(NeighborEntry entry, InterfaceSpec spec, IEnumerable<NeighborKey> namesakes) => entry.Status switch
    {
        { LockedOut: true } => $"Locked out. {DropAdvice.LockedOut}",

        { GraceLeft: not null } => "It is restarting gracefully, and counts as Full until it is back or its grace period ends.",
        // The end with the larger MTU accepts the other's packets, and waits for an answer in ExStart or in Exchange.
        { State: NeighborState.ExStart or NeighborState.Exchange, Mtu: > 0 and var mtu }
            when mtu < spec.Mtu || (mtu > spec.Mtu && !spec.Settings.MtuIgnore) => DropAdvice.MtuDiffers(mtu, spec.Mtu),
        _ when namesakes.FirstOrDefault(other => other != entry.Key) is var twin && twin != default =>
            $"The router at {twin.Address} has the router ID {twin.RouterId} too. Give each its own.",
        _ => null,
    };

    /// <summary>
    /// Hellos do not carry the network type. But a router names a designated router only where one is elected, and there it has named one
    /// by the time that it is Full.
    /// </summary>
    private static string? WhyStuck(NeighborStatus status, TimeSpan inState, InterfaceSpec spec)
    {
        var type = spec.Identity.Type;
        var namesDr = status.Claims.Designated != NeighborId.None;
        var isSettled = inState.TotalSeconds > spec.Settings.DeadInterval;
        return status.State switch
        {
            >= NeighborState.TwoWay when namesDr && !type.Elects() => $"It elects a designated router, so its end is broadcast, and this "
                + $"end is {type.Name()}. No route crosses such a link. Give both ends the same `type`.",
            NeighborState.Full when !namesDr && type.Elects() && isSettled => "It elects no designated router, so its end is "
                + $"point-to-point, and this end is {type.Name()}. No route crosses such a link. Give both ends the same `type`.",
            NeighborState.TwoWay when spec.Settings.Bfd is { Strict: true } && !type.Elects() =>
                "With `strict`, the adjacency waits for BFD. `pawl show bfd` says why that is not up.",
            NeighborState.TwoWay when !namesDr && isSettled && status.Priority == 0 && spec.Settings.Priority == 0 =>
                "No router here may become designated router, so no adjacency forms. Give one a `priority` above 0.",
            NeighborState.Init when isSettled =>
                "Its Hellos do not list this router, so it does not hear ours, or refuses them. Check its log, its keys and its firewall.",
            NeighborState.ExStart or NeighborState.Exchange when isSettled && status.Requests == 0 =>
                "Hellos pass, and the exchange does not end. Check that unicast and packets of the full MTU pass in both directions.",
            _ => null,
        };
    }
}
