using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>Tells how far a change of the authentication mode has come on one interface, and what the next step is.</summary>
internal sealed class ModeAdvice(AuthenticationSettings settings, AcceptedMode sending, NeighborTable neighbors)
{
    public const string StepBack = "If that is a recording, do nothing. If the neighbor has gone back on purpose, run "
        + "`pawl clear replay` with its router ID within the dead interval.";

    /// <summary>The message of <c>weaker-mode-accepted</c>, or null.</summary>
    public string? Alarm()
    {
        List<AcceptedMode> weaker = [.. Weaker()];
        if (weaker is [])
            return null;

        var uses = weaker.Select(mode => UsersOf(mode) is [_, ..] users
            ? $"{mode}, which is still needed by {Names.List(users)}"
            : $"{mode}, which no neighbor that is up needs");
        var remedy = weaker.Exists(mode => UsersOf(mode).Count > 0) ? $"Move them to {sending}, and then remove the old mode." : Remedy();
        return $"it sends {sending}, and accepts the weaker {string.Join(", and ", uses)}. {remedy}";
    }

    /// <summary>For a neighbor's row. Null if there is no change under way.</summary>
    public string? HintFor(NeighborEntry neighbor)
    {
        if (settings.AlsoAccept.Count == 0 || settings.Covering(neighbor.Status.Heard) is not { } used)
            return null;
        if (settings.Covering(neighbor.LastDelivered) is { } offered && offered.Strongest < used.Strongest)
            return $"Its last packet came in {offered}, after others in {used}, and was dropped as a downgrade. {StepBack}";
        if (used.Strongest < sending.Strongest)
            return $"It still sends {used}, so that must stay accepted here. If it accepts no other mode, it does not hear this router.";
        if (used.Strongest > sending.Strongest)
        {
            return $"It sends {used} already. Make that the `mode` here, once every router on the link accepts it. If this neighbor "
                + "accepts no other, as BIRD and FRR do, that must be within the dead interval.";
        }

        List<AcceptedMode> unused = [.. Weaker().Where(mode => UsersOf(mode).Count == 0)];
        return unused is [] ? null : $"No neighbor on this interface sends {string.Join(" or ", unused)} any more. {Remedy()}";
    }

    private IEnumerable<AcceptedMode> Weaker() => settings.Modes().Where(mode => mode.Strongest < sending.Strongest);

    private List<NeighborKey> UsersOf(AcceptedMode mode) =>
        [.. neighbors.AtLeast(NeighborState.Init).Where(neighbor => mode.Covers(neighbor.Status.Heard)).Select(neighbor => neighbor.Key)];

    private string Remedy() => sending.Follow
        ? $"This interface has followed its neighbors: make {sending} its `mode`, and the old one can go."
        : "It can go from `also-accept`.";
}
