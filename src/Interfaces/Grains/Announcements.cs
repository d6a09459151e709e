using System.Text.Json.Serialization;
using Pawl.Protocol.Origination;

namespace Pawl.Interfaces.Grains;

/// <summary>A change to one named set of announced prefixes. Each source has its own set, and never sees another's.</summary>
/// <param name="Announce">Added, or given a new metric.</param>
/// <param name="Replace">The set is to hold nothing but <paramref name="Announce"/>.</param>
public sealed record AnnouncementChange(
    string Source, ValueList<Announcement> Announce, ValueList<Prefix> Withdraw = default, bool Replace = false)
{
    /// <summary>The source of <c>pawl announce</c>. Its metric wins where several sources name a prefix.</summary>
    public const string Operator = "operator";

    /// <summary>Of all a router's sources together. They are stored in one record.</summary>
    public const int MaxPrefixes = 50_000;

    /// <summary>
    /// Advertise it now, and store it when the store answers. For a source that repeats itself to the router's successor, as Kubernetes
    /// does. A silo of release 0.1.0 stores it first all the same.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AtOnce { get; init; }
}

public enum AnnouncementReply
{
    Changed,
    Unchanged,
    NoRouter,

    /// <summary>It would make more than <see cref="AnnouncementChange.MaxPrefixes"/>. Nothing has changed.</summary>
    TooMany,
}

public sealed record SourcedAnnouncement(string Source, Announcement Announcement);
