using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>Keeps an interface's signer in the mode that <see cref="ModeFollowing"/> chooses for its neighbors.</summary>
/// <param name="followed">What a predecessor had followed them into.</param>
internal sealed class SendMode(InterfaceSpec spec, Strength? followed, Signer signer, NeighborTable neighbors, InterfaceLog log)
{
    private InterfaceSpec _spec = spec;

    public AcceptedMode Current { get; private set; } = spec.Settings.Authentication.Own;

    /// <inheritdoc cref="InterfaceCheckpoint.Followed"/>
    public Strength? Followed { get; private set; } = followed;

    /// <summary>When packets last arrived. Before the first, a predecessor's judgement of the keys' lifetimes stands.</summary>
    public DateTimeOffset Wall { get; set; } = DateTimeOffset.MaxValue;

    public void Configure(InterfaceSpec changed, InterfaceState state)
    {
        _spec = changed;
        Use(Choose(state));
    }

    /// <summary>Call when a neighbor's mode or the interface's state may have changed. True if the mode has.</summary>
    public bool Review(InterfaceState state)
    {
        if (_spec.Settings.Authentication.AlsoAccept.Count == 0 || state == InterfaceState.Down)
            return false;

        var chosen = Choose(state);
        if (chosen == Current)
            return false;
        Use(chosen);
        log.Add(new SendModeChanged(chosen));
        return true;
    }

    /// <summary>A LAN's routers have all been heard when Waiting ends. A graceful restart has no time for that.</summary>
    private AcceptedMode Choose(InterfaceState state) => ModeFollowing.Choose(
        _spec.Settings.Authentication,
        Followed,
        neighbors.AtLeast(NeighborState.Init).Select(neighbor => neighbor.Status.Heard),
        hasHeardAll: state != InterfaceState.Waiting || _spec.Restart == RestartRole.Restarting,
        Wall);

    private void Use(AcceptedMode mode)
    {
        Current = mode;
        Followed = mode.Follow ? mode.Strongest : null;
        signer.Configure(_spec, mode);
    }
}
