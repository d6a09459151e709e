using System.Globalization;
using System.Text.Json;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>
/// Direct access to the hash in which Orleans keeps its membership table. Orleans writes one row at a time, and a silo that read a table
/// which was only half restored would miss its own row and stop.
/// </summary>
internal sealed class RedisMembershipRows(IConnectionMultiplexer connection)
{
    public const string Key = "pawl/members/pawl";

    /// <summary>Stands for a hash that does not exist.</summary>
    public static readonly MembershipTableData NoTable = new(new TableVersion(0, ""));

    private const string WriteScript = """
        if (redis.call('HGET', KEYS[1], 'Version') or '') ~= ARGV[1] then return 0 end
        for i = 2, #ARGV, 2 do redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
        return 1
        """;

    public static Task<MembershipTableData> Read(IMembershipTable table, CancellationToken cancellation) => RedisFailures.Guard(async () =>
    {
        try
        {
            return await table.ReadAllAsync(cancellation);
        }
        catch (RedisClusteringException)
        {
            return NoTable;
        }
    });

    /// <summary>One field of the hash is the version, and each other is a silo.</summary>
    public async Task<bool> HasSilos() => await connection.GetDatabase().HashLengthAsync(Key) > 1;

    /// <summary>False too if Redis does not answer.</summary>
    public async Task<bool> IsMissing(SiloAddress silo)
    {
        try
        {
            return !await RedisFailures.Guard(() => connection.GetDatabase().HashExistsAsync(Key, silo.ToString()));
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>Writes the version and all rows in one step. False if the version is no longer <paramref name="expected"/>.</summary>
    public Task<bool> TryWrite(string expected, long version, IEnumerable<MembershipEntry> rows) => RedisFailures.Guard(async () =>
    {
        RedisValue[] arguments =
        [
            expected, "Version", version.ToString(CultureInfo.InvariantCulture),
            .. rows.SelectMany(row => new RedisValue[] { row.SiloAddress.ToString(), Serialize(row) }),
        ];
        return (int)await connection.GetDatabase().ScriptEvaluateAsync(WriteScript, [Key], arguments) == 1;
    });

    /// <summary>As Orleans's Redis provider writes a row. Silos of every release read it with that provider.</summary>
    private static string Serialize(MembershipEntry row) => JsonSerializer.Serialize(new
    {
        SiloAddress = Address(row.SiloAddress),
        Status = (int)row.Status,
        SuspectTimes = (row.SuspectTimes ?? []).Select(vote => new { Item1 = Address(vote.Item1), vote.Item2 }),
        row.ProxyPort,
        row.HostName,
        row.SiloName,
        row.RoleName,
        row.UpdateZone,
        row.FaultZone,
        row.StartTime,
        row.IAmAliveTime,
    });

    private static object Address(SiloAddress silo) => new { SiloAddress = silo.ToParsableString() };
}
