using Pawl.Grains.Formats;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Takeover;

namespace Pawl.Grains;

/// <summary>
/// How <c>pawl run</c> takes over from the process before it: as a silo does from another, with the journals and the checkpoints on the
/// disk. If no neighbor waits for it any more, it starts afresh.
/// </summary>
public sealed class LocalRecovery
{
    private IReadOnlyList<LeftCheckpoint> _expired;
    private bool _isTaken;

    /// <param name="left">The checkpoints that the last process has left. A process that has withdrawn leaves none.</param>
    public LocalRecovery(IResumeDisk disk, IReadOnlyList<LeftCheckpoint> left)
    {
        var resumes = left.Any(checkpoint => checkpoint.IsFresh);
        Journals = new(disk, resumes);
        _expired = resumes ? [] : left;
    }

    /// <summary>Set before the router starts, if it replaces another daemon.</summary>
    public Handover? Handover { get; set; }

    /// <summary>A state folder holds no secret, and a checkpoint none either. The seal serves to show one that was cut short.</summary>
    internal Sealer Sealer { get; } = new(new byte[32]);

    internal DiskJournals Journals { get; }

    /// <summary>Once: an activation after a fault resumes from its journal.</summary>
    internal Handover? TakeHandover()
    {
        var handover = _isTaken ? null : Handover;
        _isTaken = true;
        return handover;
    }

    /// <summary>Once, after a crash from which it is too late to resume: how long ago that was, and who was Full then.</summary>
    internal (TimeSpan Ago, ValueList<RestartNeighbor> Neighbors)? TakeCrash(string router, RouterId id)
    {
        var expired = _expired;
        _expired = [];
        if (expired.Count == 0)
            return null;

        // One that is much older than the newest is of an earlier crash, and of a link that has not run since.
        var ago = expired.Min(left => left.Silence);
        ValueList<RestartNeighbor> neighbors =
        [
            .. from left in expired
               where left.Silence - ago < TimeSpan.FromMinutes(1)
               let key = InterfaceKey.Parse($"{router}/{EdgeName.Default}/{left.Port}")
               let checkpoint = Sealer.Open<StoredCheckpoint>(left.Sealed, StoredCheckpoint.SealPurpose(key))
               where checkpoint?.Identity.RouterId == id
               from neighbor in checkpoint.Neighbors
               where neighbor.Status.State == NeighborState.Full
               select new RestartNeighbor(key.Name, neighbor.Key.RouterId, key.Protocol),
        ];
        return neighbors.Count > 0 ? (ago, neighbors) : null;
    }
}
