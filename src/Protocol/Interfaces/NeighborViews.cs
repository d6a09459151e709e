using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>The rows of <c>pawl show neighbors</c> for one interface, each with the reason why it is stuck, if it is.</summary>
internal static class NeighborViews
{
    /// <summary>A router appears once: as a neighbor, else as one whose Hellos are refused, else as a configured address.</summary>
    public static ValueList<NeighborView> Of(
        InterfaceSpec spec, NeighborTable neighbors, MismatchList mismatches, HelloSender helloSender, Instant now)
    {
        var namesakes = neighbors.AtLeast(NeighborState.Init).ToLookup(entry => entry.Key.RouterId, entry => entry.Key);
        var heard = neighbors.Entries
            .Where(entry => entry.Status is { State: not NeighborState.Down } or { LockedOut: true })
            .Select(entry => new NeighborView(
                entry.Key,
                entry.StatusAt(now),
                entry.StateChanges == 0 ? TimeSpan.Zero : now - entry.ChangedAt,
                entry.StateChanges,
                Hint(entry, spec, namesakes[entry.Key.RouterId])))
            .UnionBy(mismatches.Describe(now), view => view.Key)
            .ToList();
        var addresses = heard.Select(view => view.Key.Address).ToHashSet();
        return [.. heard, .. helloSender.Describe(spec, now).Where(view => !addresses.Contains(view.Key.Address))];
    }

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
}
