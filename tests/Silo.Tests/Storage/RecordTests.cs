using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Silo.Storage;

namespace Pawl.Silo.Tests.Storage;

public sealed class RecordTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("pawl-").FullName;

    private string Database => Path.Combine(_folder, "pawl.db");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task Of_two_writers_that_read_the_same_record_one_wins_and_its_value_is_there_after_a_restart()
    {
        using (var storage = new SqliteStorage(new(Database)))
        {
            var (first, second) = (Open(storage), Open(storage));
            await Task.WhenAll(first.Read(), second.Read());

            Assert.True(await first.TryWrite("first"));
            Assert.False(await second.TryWrite("second"));
        }

        using var reopened = new SqliteStorage(new(Database));
        Assert.Equal("first", await Open(reopened).Read());
    }

    [Fact]
    public async Task A_successor_writes_over_its_predecessor_and_never_the_reverse()
    {
        using var storage = new SqliteStorage(new(Database));
        var (older, newer) = (Open(storage), Open(storage));

        await older.Write("older", owner: 1);
        await newer.Write("newer", owner: 2);

        await Assert.ThrowsAsync<SupersededException>(() => older.Write("late", owner: 1));
        await Assert.ThrowsAsync<SupersededException>(() => older.Write("later still", owner: 1));
        Assert.Equal("newer", await newer.Read());
    }

    [Fact]
    public async Task A_changed_byte_in_a_record_is_noticed_although_sqlite_finds_its_file_sound()
    {
        using (var storage = new SqliteStorage(new(Database)))
            await Open(storage).Write("count 99", owner: 1);
        var bytes = await File.ReadAllBytesAsync(Database, TestContext.Current.CancellationToken);
        bytes[bytes.AsSpan().IndexOf("count 99"u8) + 6] = (byte)'1';
        await File.WriteAllBytesAsync(Database, bytes, TestContext.Current.CancellationToken);

        Assert.Contains("is damaged", Assert.Throws<IOException>(() => new SqliteFile(Database)).Message);
    }

    private static Record<string> Open(SqliteStorage storage) =>
        new(new(storage, new(TimeProvider.System, NullLogger<SiloAlarms>.Instance)), "kind", "key");
}
