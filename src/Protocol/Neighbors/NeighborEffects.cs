using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>Collects the reply to one <see cref="NeighborCall"/> while the neighbor processes it.</summary>
internal sealed class NeighborEffects
{
    public List<StateChange> Changes { get; } = [];

    public List<PacketBody> Send { get; } = [];

    public List<LsaHeader> DelayedAcks { get; } = [];

    public List<Verdict> Drops { get; } = [];

    public List<HelpEvent> Help { get; } = [];

    public ValueList<bool> Listed { get; set; }

    public int Accepted { get; set; }

    public NeighborReply ToReply(NeighborStatus status, TimeSpan? wakeIn) =>
        new(status, [.. Changes], [.. Send], DelayedAcks.ToValueList(), Listed, [.. Drops], Accepted, wakeIn, [.. Help]);
}
