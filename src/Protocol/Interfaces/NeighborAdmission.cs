using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>Decides whether the sender of a verified packet may become a neighbor.</summary>
internal sealed class NeighborAdmission(NeighborTable neighbors, MarkedNeighborSet marked)
{
    /// <summary>There must be room for the neighbor in a Hello, and for its replay marks.</summary>
    public Verdict Admits(NeighborKey from, PacketType type, Strength strength, NeighborContext context)
    {
        var verdict = Judge(from, type, strength, context);
        return verdict == Verdict.Ok && strength == Strength.Extended && !marked.Admit(from) ? Verdict.TooManyMarks : verdict;
    }

    private static bool IsLive(NeighborEntry entry) => entry.Status.State != NeighborState.Down || entry.IsQueued;

    private Verdict Judge(NeighborKey from, PacketType type, Strength strength, NeighborContext context)
    {
        var known = neighbors.Find(from);
        if (known is not null && IsLive(known))
            return Verdict.Ok;
        if (known is null && neighbors.Entries.Count >= NeighborTable.MaxEntries)
            return Verdict.TooManyNeighbors;

        // Under `extended` a packet from an unknown neighbor is passed on too: it advances the replay marks, or is counted as a replay.
        if (type != PacketType.Hello)
            return strength == Strength.Extended ? Verdict.Ok : Verdict.UnknownNeighbor;

        // The weaker modes do not sign the source, so a recording could come back as a new neighbor at another address.
        if (neighbors.Entries.Any(other => other.Key.RouterId == from.RouterId && context.IsDowngrade(strength, other.Status.Heard)))
            return Verdict.Downgrade;

        // RFC 2328 §10.5 knows a neighbor by router ID on a point-to-point link, and elsewhere as the Hellos do.
        var isShared = context.Interface.Type != NetworkType.PointToPoint;
        if (neighbors.AtLeast(NeighborState.TwoWay).Any(other => isShared ? other.Key.Id == from.Id : other.Key.RouterId == from.RouterId))
            return Verdict.NeighborConflict;
        return neighbors.Entries.Count(IsLive) < (context.MaxBody - Hello.FixedSize) / 4 ? Verdict.Ok : Verdict.TooManyNeighbors;
    }
}
