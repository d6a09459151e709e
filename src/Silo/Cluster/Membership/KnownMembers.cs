namespace Pawl.Silo.Cluster.Membership;

/// <summary>What this silo knows that the membership table has held. A table that holds less was flushed or restored.</summary>
/// <param name="Version">Orleans raises it with each change of a status or a vote, and ignores a table whose version is lower.</param>
internal sealed record KnownMembers(long Version, IReadOnlyDictionary<SiloAddress, MembershipEntry> Rows)
{
    /// <summary>Gossip gives statuses only, so the heartbeats in the rows may then be ones that this version never had.</summary>
    private bool HasHeartbeats { get; init; } = true;

    public static KnownMembers Of(MembershipTableData table) =>
        new(table.Version.Version, table.Members.ToDictionary(row => row.Item1.SiloAddress, row => row.Item1));

    /// <summary>Adds what other silos have told this one since it read the table.</summary>
    public KnownMembers With(ClusterMembershipSnapshot gossip, DateTime now)
    {
        if (gossip.Version.Value <= Version)
            return this;

        var rows = gossip.Members.Values.ToDictionary(
            member => member.SiloAddress,
            member => Copy(Rows.GetValueOrDefault(member.SiloAddress) ?? NewRow(member, now), member.Status));
        return new(gossip.Version.Value, rows) { HasHeartbeats = false };
    }

    /// <summary>Whether the table lacks something that it has held. A silo's status only ever rises, from joining to dead.</summary>
    /// <param name="isRecent">False if this knowledge is so old that Orleans may since have removed dead silos' rows.</param>
    public bool IsAheadOf(KnownMembers table, SiloAddress self, bool isRecent)
    {
        if (table.Version != Version)
            return table.Version < Version || (isRecent && HasRowAheadOf(table));

        // A backup has the present version if no silo has come or gone since. Its heartbeats give it away.
        return HasRowAheadOf(table)
            || (HasHeartbeats && table.Rows.GetValueOrDefault(self)?.IAmAliveTime < Rows.GetValueOrDefault(self)?.IAmAliveTime);
    }

    /// <summary>The rows of both, under a version above both, so that every silo takes them.</summary>
    public KnownMembers RestoredOver(KnownMembers table)
    {
        var rows = Rows.Values.Concat(table.Rows.Values)
            .GroupBy(row => row.SiloAddress, (_, both) => both.MaxBy(row => (row.Status, row.IAmAliveTime))!)
            .ToList();
        var restored = rows.Select(row => IsStranger(row) || rows.Exists(other => other.SiloAddress.IsSuccessorOf(row.SiloAddress))
            ? Copy(row, SiloStatus.Dead)
            : row);
        return new(Math.Max(Version, table.Version) + 1, restored.ToDictionary(row => row.SiloAddress));
    }

    /// <summary>
    /// An active silo that this one never heard of is long gone and back from a backup, or has formed a cluster of its own on the
    /// emptied table. In that case it must start again, because its grain directory knows nothing of this cluster's grains.
    /// </summary>
    private bool IsStranger(MembershipEntry row) => row.Status > SiloStatus.Joining && !Rows.ContainsKey(row.SiloAddress);

    private bool HasRowAheadOf(KnownMembers table) => Rows.Values.Any(row =>
        table.Rows.TryGetValue(row.SiloAddress, out var stored) ? stored.Status < row.Status : row.Status != SiloStatus.Dead);

    private static MembershipEntry NewRow(ClusterMember member, DateTime now) =>
        new() { SiloAddress = member.SiloAddress, SiloName = member.Name, HostName = "", StartTime = now, IAmAliveTime = now };

    private static MembershipEntry Copy(MembershipEntry row, SiloStatus status) => new()
    {
        SiloAddress = row.SiloAddress,
        Status = status,
        SuspectTimes = row.SuspectTimes,
        ProxyPort = row.ProxyPort,
        HostName = row.HostName,
        SiloName = row.SiloName,
        RoleName = row.RoleName,
        StartTime = row.StartTime,
        IAmAliveTime = row.IAmAliveTime,
    };
}
