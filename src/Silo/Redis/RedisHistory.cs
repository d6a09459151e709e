using Pawl.Grains.Storage;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>Each volume is a list of segments, and a hash beside them has a field for each.</summary>
internal sealed class RedisHistory(IConnectionMultiplexer connection) : IHistoryStore
{
    // A write whose answer was lost comes again, and finds its segment there.
    private const string AppendScript = """
        local length = redis.call('LLEN', KEYS[2])
        if ARGV[2] == '0' then
          redis.call('HSET', KEYS[1], ARGV[1], '')
          redis.call('DEL', KEYS[2])
        elseif length ~= tonumber(ARGV[2]) then
          return length == tonumber(ARGV[2]) + 1 and 1 or 0
        end
        redis.call('RPUSH', KEYS[2], ARGV[3])
        return 1
        """;

    private const string RemoveScript = """
        redis.call('DEL', KEYS[2])
        return redis.call('HDEL', KEYS[1], ARGV[1])
        """;

    private IDatabase Database => connection.GetDatabase();

    public Task<IReadOnlyList<string>> List(string router) => RedisFailures.Guard<IReadOnlyList<string>>(async () =>
        [.. (await Database.HashGetAllAsync(Key(router, "volumes"))).Select(field => field.Name.ToString())]);

    public Task<IReadOnlyList<byte[]>> Read(string router, string volume) => RedisFailures.Guard<IReadOnlyList<byte[]>>(async () =>
        [.. (await Database.ListRangeAsync(Key(router, volume))).Select(segment => (byte[]?)segment ?? [])]);

    public Task<bool> Append(string router, string volume, int index, byte[] segment) => RedisFailures.Guard(async () =>
        (int)await Database.ScriptEvaluateAsync(AppendScript, [Key(router, "volumes"), Key(router, volume)],
            [volume, index, segment]) == 1);

    public Task Remove(string router, string volume) =>
        RedisFailures.Guard(() => Database.ScriptEvaluateAsync(RemoveScript, [Key(router, "volumes"), Key(router, volume)], [volume]));

    private static RedisKey Key(string router, string name) => $"pawl/history/{{{router}}}/{name}";
}
