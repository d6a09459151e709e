using Pawl.Protocol.Failover;
using Pawl.Silo.Redis;

namespace Pawl.Silo.Cluster.Membership;

/// <summary>
/// Orleans's membership table in Redis, in Orleans's format, with four changes.
/// <list type="bullet">
/// <item>A table that was flushed or restored is written again from what this silo knows, before Orleans sees it.</item>
/// <item>
/// An outage of Redis is hidden from Orleans, which would back off its reads, heartbeats and votes for up to a minute. A read that fails
/// gives the last table, and a vote that fails is dropped: the next missed probe casts it again.
/// </item>
/// <item>A vote against a silo that is only slow is dropped: see <see cref="VoteCheck"/>.</item>
/// <item>A silo does not begin to join while it is cut off from a live one: see <see cref="AwaitPeers"/>.</item>
/// </list>
/// </summary>
/// <param name="gossip">Orleans's present view. It is looked up late, because Orleans builds it on this table.</param>
internal sealed class GuardedMembershipTable(
    IMembershipTable redis,
    RedisMembershipRows rows,
    Func<ClusterMembershipSnapshot> gossip,
    VoteCheck votes,
    Heartbeats heartbeats,
    MembershipHealth health,
    ILocalSiloDetails local,
    TimeProvider time) : IMembershipTable
{
    /// <summary>Orleans keeps a dead silo's row for at least an hour. A row that goes missing sooner was lost.</summary>
    private static readonly TimeSpan Recent = TimeSpan.FromMinutes(30);

    private volatile Reading? _last;

    public async Task InitializeMembershipTableAsync(bool tryInitTableVersion, CancellationToken cancellationToken = default)
    {
        // No table means a new cluster, or a flush a moment ago. After a flush this silo must join the others, and not found its own.
        var began = time.GetTimestamp();
        while (time.GetElapsedTime(began) < TimeLimits.TableRestore && !await Persist(rows.HasSilos, cancellationToken))
            await Task.Delay(TimeLimits.Reconnect, time, cancellationToken);

        await Persist(
            async () =>
            {
                await redis.InitializeMembershipTableAsync(tryInitTableVersion, cancellationToken);
                return true;
            },
            cancellationToken);
    }

    public async Task<MembershipTableData> ReadAllAsync(CancellationToken cancellationToken = default)
    {
        while (true)
        {
            try
            {
                var table = await ReadAndRestore(cancellationToken);
                _last = new(table, time.GetUtcNow());
                heartbeats.Observe(table);
                health.NoteRead(null);
                return table;
            }
            catch (IOException failure)
            {
                health.NoteRead(failure.Message);
            }

            // Orleans reads in a tight loop while it waits for a version that it has heard of.
            await Task.Delay(TimeLimits.Reconnect, time, cancellationToken);
            if (_last is { } last)
            {
                heartbeats.Observe(last.Table);
                return last.Table;
            }
        }
    }

    public async Task<bool> InsertRowAsync(MembershipEntry entry, TableVersion tableVersion, CancellationToken cancellationToken = default)
    {
        await AwaitPeers(cancellationToken);
        return await Persist(() => redis.InsertRowAsync(entry, tableVersion, cancellationToken), cancellationToken);
    }

    public async Task<bool> UpdateRowAsync(
        MembershipEntry entry, string etag, TableVersion tableVersion, CancellationToken cancellationToken = default)
    {
        if (entry.SiloAddress.Equals(local.SiloAddress))
            return await Persist(Update, cancellationToken);

        try
        {
            return await votes.Allows(entry) && await RedisFailures.Guard(Update);
        }
        catch (IOException)
        {
            return false;
        }

        Task<bool> Update() => redis.UpdateRowAsync(entry, etag, tableVersion, cancellationToken);
    }

    public async Task UpdateIAmAliveAsync(MembershipEntry entry, CancellationToken cancellationToken = default)
    {
        try
        {
            await RedisFailures.Guard(() => redis.UpdateIAmAliveAsync(entry, cancellationToken));
            health.NoteWrite(null);
        }
        catch (IOException failure)
        {
            // After a flush the script fails for want of the row. The next read restores it.
            if (await rows.IsMissing(entry.SiloAddress))
                return;
            health.NoteWrite(failure.Message);
        }
    }

    public async Task<MembershipTableData> ReadRowAsync(SiloAddress key, CancellationToken cancellationToken = default)
    {
        var table = await ReadAllAsync(cancellationToken);
        return table.TryGet(key) is { } row ? new(row, table.Version) : new(table.Version);
    }

    public Task CleanupDefunctSiloEntriesAsync(DateTimeOffset beforeDate, CancellationToken cancellationToken = default) =>
        redis.CleanupDefunctSiloEntriesAsync(beforeDate, cancellationToken);

    public Task DeleteMembershipTableEntriesAsync(string clusterId, CancellationToken cancellationToken = default) =>
        redis.DeleteMembershipTableEntriesAsync(clusterId, cancellationToken);

    Task IMembershipTable.InitializeMembershipTable(bool tryInitTableVersion) => InitializeMembershipTableAsync(tryInitTableVersion);

    Task<MembershipTableData> IMembershipTable.ReadAll() => ReadAllAsync();

    Task<MembershipTableData> IMembershipTable.ReadRow(SiloAddress key) => ReadRowAsync(key);

    Task<bool> IMembershipTable.InsertRow(MembershipEntry entry, TableVersion tableVersion) => InsertRowAsync(entry, tableVersion);

    Task<bool> IMembershipTable.UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        UpdateRowAsync(entry, etag, tableVersion);

    Task IMembershipTable.UpdateIAmAlive(MembershipEntry entry) => UpdateIAmAliveAsync(entry);

    Task IMembershipTable.CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => CleanupDefunctSiloEntriesAsync(beforeDate);

    Task IMembershipTable.DeleteMembershipTableEntries(string clusterId) => DeleteMembershipTableEntriesAsync(clusterId);

    /// <summary>
    /// After a death, the grain directory asks every silo for its activations, those that are joining too, and stands still until all have
    /// answered. A joining silo that a peer cannot reach would therefore hold up the failover for as long as the two are cut off.
    /// </summary>
    private async Task AwaitPeers(CancellationToken cancellation)
    {
        while (true)
        {
            var live = (await ReadAllAsync(cancellation)).Members.Select(row => row.Item1)
                .Where(row => row.Status == SiloStatus.Active && !row.SiloAddress.Endpoint.Equals(local.SiloAddress.Endpoint))
                .Where(row => heartbeats.SilenceOf(row.SiloAddress) < TimeLimits.Verdict);
            if (!(await Task.WhenAll(live.Select(row => SiloPort.Accepts(row.SiloAddress.Endpoint, time)))).Contains(false))
                return;
            await Task.Delay(TimeLimits.Reconnect, time, cancellation);
        }
    }

    private async Task<MembershipTableData> ReadAndRestore(CancellationToken cancellation)
    {
        // Taken before the read, so that a change which overtakes the read is not mistaken for a loss.
        var last = _last;
        var now = time.GetUtcNow();
        var known = KnownMembers.Of(last?.Table ?? RedisMembershipRows.NoTable).With(gossip(), now.UtcDateTime);
        while (true)
        {
            var table = await RedisMembershipRows.Read(redis, cancellation);
            var stored = KnownMembers.Of(table);
            if (table != RedisMembershipRows.NoTable && !known.IsAheadOf(stored, local.SiloAddress, isRecent: now - last?.At < Recent))
                return table;

            var restored = known.RestoredOver(stored);
            if (await rows.TryWrite(table.Version.VersionEtag, restored.Version, restored.Rows.Values))
                health.NoteRestored(restored.Rows.Values.Count(row => row.Status == SiloStatus.Active));
        }
    }

    /// <summary>For what this silo cannot join or leave without. It waits for as long as Redis is away.</summary>
    private async Task<bool> Persist(Func<Task<bool>> call, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await RedisFailures.Guard(call);
            }
            catch (IOException failure)
            {
                health.NoteWrite(failure.Message);
                await Task.Delay(TimeLimits.Reconnect, time, cancellation);
            }
        }
    }

    private sealed record Reading(MembershipTableData Table, DateTimeOffset At);
}
