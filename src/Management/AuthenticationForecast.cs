using Pawl.Protocol;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Management;

/// <summary>Whether new modes or keys would end an adjacency. What a neighbor accepts shows only in what it sends, and has heard.</summary>
internal static class AuthenticationForecast
{
    /// <summary>Null if the adjacency is safe.</summary>
    public static (bool Certain, string Reason)? Judge(
        SurveyedInterface port, AuthenticationSettings next, NeighborView neighbor, DateTimeOffset now)
    {
        var modes = new InterfaceModes(port);
        var codec = port.Protocol.Dialect.Packets;
        var (before, theirs, used) = (modes.Sending, modes.ModeOf(neighbor) ?? modes.Sending, modes.KeyOf(neighbor));
        var after = ModeFollowing.Choose(next, before.Follow ? before.Strongest : null, modes.Up.Select(modes.HeardIn), true, now);

        var hearing = next.Modes().FindAll(mode => LooksLike(mode, theirs));
        if (hearing is [])
        {
            return (false, "unless the neighbor gets the same authentication mode within the dead interval. "
                + $"To keep hearing it, list {theirs} under `also-accept`");
        }

        var sending = after.Chain.SendKey(now);
        if (sending is null && after.Mode != AuthenticationMode.None)
            return (true, "no key would be valid for sending");
        if (used is not null && !hearing.Exists(mode => mode.Chain.Keys.Any(key => SignsAlike(key, used) && mode.Chain.Accepts(key, now))))
            return (false, $"unless the neighbor changes within the dead interval: its key {used.Id} would no longer be accepted");

        if (LooksLike(after, before) && SignsAlike(sending, before.Chain.SendKey(now)))
            return null;
        if (after.Strongest < before.Strongest && modes.Settings.AlsoAccept.Count > 0)
            return (false, $"unless the neighbor accepts {after}. A Pawl that accepts both needs `pawl clear replay` for this step back");
        if (LooksLike(after, theirs) && SignsAlike(sending, used ?? theirs.Chain.SendKey(now)))
            return null;
        if (!LooksLike(after, before))
            return (false, $"unless the neighbor already accepts {after}");
        return (false, after.IsNumbered
            ? $"unless the neighbor already accepts key {sending?.Id}"
            : "unless the neighbor has the new password");

        bool LooksLike(AcceptedMode a, AcceptedMode b) => codec.OnWire(a.Mode) == codec.OnWire(b.Mode);
    }

    /// <summary>Under <c>none</c> both are null.</summary>
    private static bool SignsAlike(Key? a, Key? b) =>
        (a?.Id, a?.Algorithm, a?.Secret, a?.Preparation) == (b?.Id, b?.Algorithm, b?.Secret, b?.Preparation);
}
