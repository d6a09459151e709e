namespace Pawl.Protocol.Authentication;

/// <summary>
/// Chooses the mode that an interface sends in. BIRD and FRR accept only the mode that they send, so from the moment that they change it
/// they hear nobody who has not. The interface therefore follows them into a stronger mode that it lists, and never into a weaker one.
/// </summary>
public static class ModeFollowing
{
    /// <param name="sending">What it has been sending in; null at its start.</param>
    /// <param name="heard">What each neighbor that is up was last heard in.</param>
    /// <param name="hasHeardAll">False while there may be routers on the link whose Hellos are yet to come.</param>
    public static AcceptedMode Choose(
        AuthenticationSettings settings, Strength? sending, IEnumerable<Strength?> heard, bool hasHeardAll, DateTimeOffset now)
    {
        var own = settings.Own;
        List<AcceptedMode> used = [.. heard.Distinct().Select(settings.Covering).OfType<AcceptedMode>().OrderBy(mode => mode.Strongest)];
        var chosen = hasHeardAll && used is [var weakest, ..] && MayFollow(weakest) ? weakest : own;

        // A newcomer in the old mode, or a recording of one, must not part the interface from the neighbors that it has followed.
        var staysAhead = settings.Covering(sending) is { } followed && MayFollow(followed) && followed.Strongest > chosen.Strongest
            && (used is [] || used[^1].Strongest >= followed.Strongest);
        return staysAhead ? settings.Covering(sending)! : chosen;

        bool MayFollow(AcceptedMode mode) => mode.Follow && mode.Strongest > own.Strongest && mode.Chain.SendKey(now) is not null;
    }
}
