using Pawl.Protocol.Authentication;

namespace Pawl.Management;

/// <summary>The rows of <c>pawl show keys</c>: what each key does now, and whether it can go.</summary>
internal static class KeyRows
{
    /// <summary>What a chain does at the interface that needs it most.</summary>
    private enum Role
    {
        Unused,

        /// <summary>It is accepted, in a weaker mode than is sent.</summary>
        Behind,

        /// <summary>It is accepted, in a stronger mode than is sent.</summary>
        Ahead,
        Sending,
    }

    public static IEnumerable<KeyRow> Of(RouterSurvey router, DateTimeOffset now)
    {
        var ports = router.Interfaces.Select(port => new InterfaceModes(port)).ToList();
        var users = ports.SelectMany(port => port.Up, (port, neighbor) => (port, neighbor)).ToLookup(
            user => (user.port.ModeOf(user.neighbor)?.Chain.Name, user.neighbor.Status.Proof?.Key.Id),
            user => user.port.NameOf(user.neighbor));
        var roles = router.View.Configuration.Authentications().Select(settings => (Settings: settings, Sending: settings.Own))
            .Union(ports.Select(port => (port.Settings, port.Sending)))
            .SelectMany(use => use.Settings.Modes().Where(mode => mode.IsNumbered), (use, mode) => (mode, use.Sending))
            .ToLookup(use => use.mode.Chain.Name, use => RoleOf(use.mode, use.Sending));
        return
            from chain in router.View.Configuration.KeyChains
            from key in chain.Keys.OrderBy(key => (key.Send.Start, key.Id.Value))
            let neighbors = users[(chain.Name, key.Id)].ToList()
            select new KeyRow(
                router.Name,
                chain.Name,
                key.Id.Value,
                key.Algorithm,
                key.Direction,
                key.Preparation,
                key.Accept.From?.UtcDateTime,
                key.Send.From?.UtcDateTime,
                key.Send.Until?.UtcDateTime,
                key.Accept.Until?.UtcDateTime,
                StatusOf(key, chain.SendKey(now), roles[chain.Name].DefaultIfEmpty().Max(), neighbors.Count > 0, now),
                chain.Accepts(key, now),
                neighbors);
    }

    private static Role RoleOf(AcceptedMode mode, AcceptedMode sending) =>
        mode == sending ? Role.Sending : mode.Strongest > sending.Strongest ? Role.Ahead : Role.Behind;

    private static KeyStatus StatusOf(Key key, Key? sending, Role role, bool hasUsers, DateTimeOffset now)
    {
        if (role == Role.Unused)
            return KeyStatus.Idle;
        if (key.Id == sending?.Id && role == Role.Sending)
            return KeyStatus.Sending;
        if (hasUsers)
            return KeyStatus.InUse;
        if (role == Role.Behind)
            return KeyStatus.Removable;
        if (key.Id == sending?.Id)
            return KeyStatus.Waiting;
        if (key.Sends ? key.Send.Start > now || (key.Send.End > now && key.Send.End > sending?.Send.End) : key.Accept.Start > now)
            return KeyStatus.Waiting;
        return (key.Sends && sending is not null) || key.Accept.End <= now ? KeyStatus.Removable : KeyStatus.Idle;
    }
}
