using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>RFC 2328 §9.2.</summary>
internal enum InterfaceEvent
{
    Up,
    WaitTimer,
    BackupSeen,
    NeighborChange,
    Down,
}

/// <summary>RFC 2328 §9.3.</summary>
internal sealed class InterfaceMachine
{
    public InterfaceState State { get; private set; }

    public Designation Designation { get; private set; }

    public Instant WaitEndsAt { get; private set; } = Instant.Never;

    /// <summary>The event that a neighbor's new status amounts to (RFC 2328 §10.5), if any.</summary>
    public InterfaceEvent? Judge(Candidate? before, NeighborEntry neighbor) => (State, neighbor.Candidate) switch
    {
        (InterfaceState.Waiting, { ClaimsBackup: true }) => InterfaceEvent.BackupSeen,
        (InterfaceState.Waiting, { ClaimsDr: true }) when neighbor.Status.Claims.Backup == NeighborId.None => InterfaceEvent.BackupSeen,
        (_, var after) when after != before => InterfaceEvent.NeighborChange,
        _ => null,
    };

    /// <summary>RFC 3623 §2 (3): a restarting router becomes DR or BDR again if a neighbor's Hello names it so. True if it did.</summary>
    public bool Recall(NeighborEntry neighbor, NeighborKey self)
    {
        var holds = State == InterfaceState.Waiting && neighbor.Candidate is not null && neighbor.Status.Claims.Includes(self);
        Designation = holds ? neighbor.Status.Claims : Designation;
        return holds;
    }

    /// <summary>Restores the state and the DR and BDR after a failover. In state Waiting, the wait timer starts over.</summary>
    public void Resume(InterfaceCheckpoint checkpoint)
    {
        State = checkpoint.State;
        Designation = checkpoint.Designation;
    }

    public void Raise(InterfaceEvent happened, InterfaceSpec spec, NeighborTable neighbors, Instant now)
    {
        (State, Designation) = (State, happened) switch
        {
            (InterfaceState.Down, InterfaceEvent.Up) when !spec.Identity.Type.Elects() => (InterfaceState.PointToPoint, default),
            (InterfaceState.Down, InterfaceEvent.Up) when spec.Settings.Priority == 0 => (InterfaceState.DrOther, default),
            (InterfaceState.Down, InterfaceEvent.Up) => (InterfaceState.Waiting, default),
            (InterfaceState.Waiting, InterfaceEvent.WaitTimer or InterfaceEvent.BackupSeen) => Elect(spec, neighbors),
            ( >= InterfaceState.DrOther, InterfaceEvent.NeighborChange) => Elect(spec, neighbors),
            (_, InterfaceEvent.Down) => (InterfaceState.Down, default),
            _ => (State, Designation),
        };
        WaitEndsAt = State != InterfaceState.Waiting
            ? Instant.Never
            : Instant.Earliest(WaitEndsAt, now + TimeSpan.FromSeconds(spec.Settings.DeadInterval));
    }

    private (InterfaceState, Designation) Elect(InterfaceSpec spec, NeighborTable neighbors)
    {
        var self = spec.Identity.Self;
        var candidates = neighbors.Entries.Select(neighbor => neighbor.Candidate).OfType<Candidate>();
        var elected = Election.Hold(self, spec.Settings.Priority, Designation, [.. candidates]);
        var state = elected.Designated == self.Id ? InterfaceState.Dr
            : elected.Backup == self.Id ? InterfaceState.Backup
            : InterfaceState.DrOther;
        return (state, elected);
    }
}
