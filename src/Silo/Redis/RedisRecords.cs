using Orleans.Storage;

namespace Pawl.Silo.Redis;

/// <summary>Orleans's storage in Redis, with failures that say what Redis said.</summary>
internal sealed class RedisRecords(IGrainStorage redis) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        RedisFailures.Guard(() => redis.ReadStateAsync(stateName, grainId, grainState));

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        RedisFailures.Guard(() => redis.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        RedisFailures.Guard(() => redis.ClearStateAsync(stateName, grainId, grainState));
}
