using Pawl.Grains.Storage;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>
/// Each volume is a list of segments, and a hash beside them has its size. One more hash has the sum for the whole cluster, so that
/// histories cannot take the memory that boot counts and replay marks need.
/// </summary>
/// <param name="maxMebibytes">For all routers together.</param>
internal sealed class RedisHistory(IConnectionMultiplexer connection, int maxMebibytes) : IHistoryStore
{
    private const int SegmentsPerRead = 64;
    private const int NoRoom = -1;

    private const string Sizes = """
        local size = tonumber(redis.call('HGET', KEYS[1], ARGV[1])) or 0
        local others = math.max(0, (tonumber(redis.call('HGET', KEYS[3], 'bytes')) or 0) - size)

        """;

    // A write whose answer was lost comes again, and finds its segment there.
    private const string AppendScript = Sizes + """
        local index = tonumber(ARGV[2])
        if index > 0 then
          local length = redis.call('LLEN', KEYS[2])
          if length ~= index then return length == index + 1 and 1 or 0 end
        end
        size = (index > 0 and size or 0) + #ARGV[3]
        if others + size > tonumber(ARGV[4]) then return -1 end
        if index == 0 then redis.call('DEL', KEYS[2]) end
        redis.call('RPUSH', KEYS[2], ARGV[3])
        redis.call('HSET', KEYS[1], ARGV[1], size)
        redis.call('HSET', KEYS[3], 'bytes', others + size)
        return 1
        """;

    private const string RemoveScript = Sizes + """
        redis.call('DEL', KEYS[2])
        redis.call('HDEL', KEYS[1], ARGV[1])
        if others == 0 then return redis.call('DEL', KEYS[3]) end
        return redis.call('HSET', KEYS[3], 'bytes', others)
        """;

    private IDatabase Database => connection.GetDatabase();

    public Task<IReadOnlyList<string>> List(string router) => RedisFailures.Guard<IReadOnlyList<string>>(async () =>
        [.. (await Database.HashGetAllAsync(Key(router, "volumes"))).Select(field => field.Name.ToString())]);

    /// <summary>In pieces, since Redis serves nobody else while it makes a reply.</summary>
    public async Task<IReadOnlyList<byte[]>> Read(string router, string volume)
    {
        List<byte[]> segments = [];
        while (true)
        {
            var from = segments.Count;
            var piece = await RedisFailures.Guard(() => Database.ListRangeAsync(Key(router, volume), from, from + SegmentsPerRead - 1));
            segments.AddRange(piece.Select(segment => (byte[]?)segment ?? []));
            if (piece.Length < SegmentsPerRead)
                return segments;
        }
    }

    public async Task<bool> Append(string router, string volume, int index, byte[] segment)
    {
        var answer = (int)await Run(AppendScript, router, volume, index, segment, (long)maxMebibytes << 20);
        return answer != NoRoom ? answer == 1 : throw new IOException(
            $"The cluster's histories have their {maxMebibytes} MiB of Redis. "
            + "Lower `history.max-mebibytes` of the routers, or raise --redis-history of the silos.");
    }

    public Task Remove(string router, string volume) => Run(RemoveScript, router, volume);

    private static RedisKey Key(string router, string name) => $"pawl/history/{{{router}}}/{name}";

    private Task<RedisResult> Run(string script, string router, string volume, params RedisValue[] more) => RedisFailures.Guard(() =>
        Database.ScriptEvaluateAsync(script, [Key(router, "volumes"), Key(router, volume), "pawl/history/size"], [volume, .. more]));
}
