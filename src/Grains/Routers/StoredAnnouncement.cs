using Pawl.Interfaces.Grains;
using Pawl.Protocol.Origination;

namespace Pawl.Grains.Routers;

/// <summary>An announcement as it is stored, apart from the grains' types so that those can change.</summary>
internal sealed record StoredAnnouncement(string Source, Prefix Prefix, uint Metric, int MetricType, uint Tag)
{
    /// <summary>Sorted, so that the same sets are the same list.</summary>
    public static StoredAnnouncement[] After(StoredAnnouncement[]? before, AnnouncementChange change)
    {
        var bySource = (before ?? []).ToLookup(stored => stored.Source == change.Source);
        var set = change.Replace ? [] : bySource[true].ToDictionary(stored => stored.Prefix);
        foreach (var prefix in change.Withdraw)
            set.Remove(prefix);
        foreach (var (prefix, (metric, type, tag)) in change.Announce)
            set[prefix] = new(change.Source, prefix, metric, type, tag);
        return [.. bySource[false].Concat(set.Values).OrderBy(it => it.Source, StringComparer.Ordinal).ThenBy(it => it.Prefix)];
    }

    /// <summary>One for each prefix.</summary>
    public static IEnumerable<Announcement> InForce(StoredAnnouncement[]? all) => (all ?? [])
        .OrderBy(stored => stored.Source != AnnouncementChange.Operator)
        .DistinctBy(stored => stored.Prefix)
        .Select(stored => stored.ToAnnouncement());

    public Announcement ToAnnouncement() => new(Prefix, new(Metric, MetricType, Tag));
}
