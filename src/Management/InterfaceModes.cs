using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Management;

/// <summary>Which of its authentication modes an interface sends in, and which each neighbor does.</summary>
internal sealed class InterfaceModes(SurveyedInterface port)
{
    public AuthenticationSettings Settings => port.Planned.Plan.Settings.Authentication;

    public AcceptedMode Sending => Settings.Covering(port.View?.Status?.Sending) ?? Settings.Own;

    public IEnumerable<NeighborView> Up => port.Neighbors.Where(neighbor => neighbor.Status.State >= NeighborState.Init);

    /// <summary>A silo of release 0.1.0 does not say, and accepts only the interface's own mode.</summary>
    public Strength? HeardIn(NeighborView neighbor) => neighbor.Status.Heard
        ?? (port.View?.Status?.Sending is null && neighbor.Status.State >= NeighborState.Init ? Sending.Strongest : null);

    /// <summary>The mode that a neighbor was last heard in, if that is still accepted.</summary>
    public AcceptedMode? ModeOf(NeighborView neighbor) => Settings.Covering(HeardIn(neighbor));

    public Key? KeyOf(NeighborView neighbor) => ModeOf(neighbor)?.Chain.Keys.FirstOrDefault(key => key.Id == neighbor.Status.Proof?.Key.Id);

    public NeighborName NameOf(NeighborView neighbor) => new(neighbor.Key.RouterId, neighbor.Key.Address, port.Name);

    public List<AcceptedModeRow>? AlsoAccepted() => Settings.AlsoAccept.Count == 0
        ? null
        : [.. Settings.Modes().Where(accepted => accepted != Sending).Select(accepted => new AcceptedModeRow(
            accepted.Mode,
            accepted.IsNumbered ? accepted.Chain.Name : null,
            accepted.Strongest < Sending.Strongest,
            [.. Up.Where(neighbor => ModeOf(neighbor) == accepted).Select(NameOf)]))];
}
