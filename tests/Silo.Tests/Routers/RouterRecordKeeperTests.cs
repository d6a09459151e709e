using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Storage;
using Pawl.Grains;
using Pawl.Grains.Routers;
using Pawl.Silo.Storage;

namespace Pawl.Silo.Tests.Routers;

public sealed class RouterRecordKeeperTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("pawl-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task An_amendment_that_overtakes_a_write_is_kept_and_written_next()
    {
        using var database = new SqliteStorage(new(Path.Combine(_folder, "pawl.db")));
        var storage = new Interruptible(database);
        var keeper = Open(storage);
        await keeper.Read();
        Assert.True(await keeper.TryClaim());
        StoredAnnouncement announced = new("kubernetes-services", Prefix.Parse("198.51.100.1/32"), 20, 2, 0);
        storage.DuringNextWrite = () => keeper.Amend(record => record with { Announced = [announced] });

        await keeper.Change(record => record with { Drained = true });
        await keeper.Save();

        var successor = Open(storage);
        await successor.Read();
        Assert.All(
            [keeper.Value, successor.Value], record => Assert.Equal((true, announced), (record.Drained, record.Announced?.Single())));
    }

    private static RouterRecordKeeper Open(IGrainStorage storage) =>
        new(new(storage, new(TimeProvider.System, NullLogger<SiloAlarms>.Instance)), "one", TimeProvider.System, () => { });

    private sealed class Interruptible(IGrainStorage inner) : IGrainStorage
    {
        public Action? DuringNextWrite { get; set; }

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            inner.ReadStateAsync(stateName, grainId, grainState);

        public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            await inner.WriteStateAsync(stateName, grainId, grainState);
            DuringNextWrite?.Invoke();
            DuringNextWrite = null;
        }

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => throw new NotSupportedException();
    }
}
