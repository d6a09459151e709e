using Pawl.Grains.Storage;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>Each journal is a list of segments, with a key beside it that holds the epoch of its writer.</summary>
internal sealed class RedisJournals(IConnectionMultiplexer connection) : IJournalStore
{
    private const string OpenScript = """
        if tonumber(redis.call('GET', KEYS[1]) or 0) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], ARGV[1]) end
        return redis.call('LRANGE', KEYS[2], 0, -1)
        """;

    private const string WriteScript = """
        local epoch = redis.call('GET', KEYS[1])
        if tonumber(epoch or 0) > tonumber(ARGV[1]) then return 2 end
        if ARGV[2] == '0' then
          redis.call('SET', KEYS[1], ARGV[1])
          redis.call('DEL', KEYS[2])
        elseif epoch ~= ARGV[1] or redis.call('LLEN', KEYS[2]) ~= tonumber(ARGV[2]) then
          return 1
        end
        redis.call('RPUSH', KEYS[2], ARGV[3])
        return 0
        """;

    public Task<IReadOnlyList<byte[]>> Open(string instance, long epoch) => RedisFailures.Guard<IReadOnlyList<byte[]>>(async () =>
        [.. ((byte[]?[]?)await connection.GetDatabase().ScriptEvaluateAsync(OpenScript, Keys(instance), [epoch]) ?? []).OfType<byte[]>()]);

    public Task<JournalWrite> Write(string instance, long epoch, int index, byte[] segment) => RedisFailures.Guard(async () =>
        (int)await connection.GetDatabase().ScriptEvaluateAsync(WriteScript, Keys(instance), [epoch, index, segment]) switch
        {
            0 => JournalWrite.Written,
            1 => JournalWrite.OutOfStep,
            _ => JournalWrite.Superseded,
        });

    public Task<long> Count(string instance) => RedisFailures.Guard(() => connection.GetDatabase().ListLengthAsync(Keys(instance)[1]));

    public Task Delete(string instance) => RedisFailures.Guard(() => connection.GetDatabase().KeyDeleteAsync(Keys(instance)));

    private static RedisKey[] Keys(string instance) => [$"pawl/journal/{{{instance}}}/epoch", $"pawl/journal/{{{instance}}}/segments"];
}
