namespace Pawl.Import.Commands;

/// <summary>Commands that Pawl has no setting for, and what that means for the router.</summary>
internal static class Unsupported
{
    public const string Removal = "this `no` is not carried out. What an earlier line set, or else Pawl's default, stays in force.";

    private const string Logging = "Pawl logs each change of an adjacency without being told.";
    private const string Tuning = "this tunes how the work is paced, and changes no route. Pawl paces its own.";

    /// <summary>Null stands for what Pawl does anyway.</summary>
    private static readonly (string Keywords, bool Differs, string? Effect)[] OfProcess =
    [
        ("log-|adjacency-changes", false, null), ("capability opaque", false, null), ("ospf opaque-lsa", false, null),
        ("ospf abr-type cisco", false, null), ("capability transit", false, null), ("ospf log-adjacency-changes", false, null),
        ("no log-|adjacency-changes", false, Logging), ("event-log", false, Logging),
        ("no capability opaque", false, "Pawl stores and floods opaque LSAs in any case."),
        ("write-|multiplier", false, Tuning), ("ospf write-multiplier", false, Tuning), ("refresh timer", false, Tuning),
        ("timers pacing", false, Tuning), ("aggregation timer", false, Tuning), ("ispf", false, Tuning), ("queue-depth", false, Tuning),
        ("proactive-arp", false, Tuning), ("no proactive-arp", false, Tuning), ("socket", false, Tuning),
        ("no socket-per-interface", false, Tuning),
        ("ospf send-extra-data", false, Tuning), ("ospf6 send-extra-data", false, Tuning),
        ("no ospf send-extra-data", false, Tuning), ("no ospf6 send-extra-data", false, Tuning),
        ("ospf abr-type", true, "Pawl is a border router only while it has an interface up in the backbone (RFC 3509, as Cisco does)."),
        ("distance", true, "Pawl has no administrative distances between protocols. `kernel.metric` ranks its routes in the kernel."),
        ("max-metric router-lsa on-shutdown", true, "Pawl withdraws at once when it is stopped. Run `pawl drain` first."),
        ("mpls-te", true, "Pawl advertises nothing for traffic engineering."), ("mpls", true, "Pawl has no MPLS."),
        ("segment-routing", true, "Pawl has no segment routing, and installs no labels."),
        ("fast-reroute", true, "Pawl calculates no backup paths."),
        ("router-in|fo", true, "Pawl advertises no capabilities. It can advertise its name, with `advertise-name`."),
        ("pce", true, "Pawl advertises no path computation element."),
        ("prefix-suppression", true, "Pawl advertises the subnets of transit links."),
        ("flood-reduction", true, "Pawl refreshes its LSAs as usual."),
        ("max-lsa", true, "Pawl limits its database with `database.max-lsas`, and does not shut down at the limit."),
        ("graceful-restart helper", true, "Pawl helps every neighbor or none, for planned and unplanned restarts, with strict checks."),
        ("nsf", true, "Pawl has only the graceful restart of RFC 3623; see `graceful-restart`."),
        ("no discard-route", true, "Pawl installs a discard route for each range and summary."),
        ("capability vrf-lite", false, "Pawl makes none of the checks that this turns off."),
        ("shutdown", true, "the process was shut down, and Pawl will run it."),
    ];

    private static readonly (string Keywords, bool Differs, string? Effect)[] OfInterface =
    [
        ("prefix-suppression", true, "Pawl advertises the link's subnet."),
        ("advertise prefix-list", true, "Pawl advertises all of the link's prefixes."),
        ("demand-circuit", true, "Pawl has no demand circuits. It goes on sending Hellos and refreshing LSAs."),
        ("flood-reduction", true, "Pawl refreshes its LSAs as usual."),
        ("database-filter", true, "Pawl floods every LSA on this link."),
        ("ifmtu", true, "Pawl takes the MTU from the kernel. If the ends differ, set `mtu-ignore`."),
        ("mpls", true, "Pawl does not wait for LDP."),
        ("lls", false, "Pawl does not use link-local signaling."),
        ("graceful-restart", false, Tuning),
    ];

    /// <summary>False if the command is not known at all.</summary>
    public static bool OnProcess(Words words) => Explain(words, OfProcess);

    public static void OnInterface(Words words) => Explain(words, OfInterface);

    private static bool Explain(Words words, (string Keywords, bool Differs, string? Effect)[] known)
    {
        var (keywords, differs, effect) = Array.Find(known, it => words.Take(it.Keywords));
        if (keywords is null)
            return false;
        if (effect is null)
            words.Statement.Carry();
        else if (differs)
            words.Statement.Differs(effect);
        else
            words.Statement.Idle(effect);
        return true;
    }
}
