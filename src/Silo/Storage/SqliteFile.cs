using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Pawl.Silo.Storage;

/// <summary>
/// The table of records in <c>pawl.db</c>. One thread at a time. Every failure is an <see cref="IOException"/> with a remedy.
/// </summary>
internal sealed class SqliteFile : IDisposable
{
    private const int Format = 1;

    private readonly string _path;
    private readonly SqliteConnection _connection;

    public SqliteFile(string path)
    {
        _path = path;
        _connection = new(new SqliteConnectionStringBuilder { DataSource = _path, Pooling = false }.ToString());
        try
        {
            IsNew = Guarded(Prepare);
        }
        catch (IOException)
        {
            _connection.Dispose();
            throw;
        }
    }

    public bool IsNew { get; }

    public (long Version, byte[] Body)? Read(string key) => Guarded<(long, byte[])?>(() =>
    {
        using var command = Command("SELECT version, body, checksum FROM records WHERE key = $1", key);
        using var row = command.ExecuteReader();
        return row.Read() ? (row.GetInt64(0), Checked(key, row[1], row[2])) : null;
    });

    /// <summary>Writes, in one transaction, each record that still has the version given (0 for none). Returns which did.</summary>
    public bool[] Write(IReadOnlyList<(string Key, long Version, byte[] Body)> records) => Guarded(() =>
    {
        using var transaction = _connection.BeginTransaction();
        var written = records.Select(record =>
        {
            using var command = Command(
                record.Version == 0
                    ? "INSERT OR IGNORE INTO records VALUES ($1, $2 + 1, $3, $4)"
                    : "UPDATE records SET version = $2 + 1, body = $3, checksum = $4 WHERE key = $1 AND version = $2",
                record.Key,
                record.Version,
                record.Body,
                Checksum(record.Key, record.Body));
            return command.ExecuteNonQuery() == 1;
        }).ToArray();
        transaction.Commit();
        return written;
    });

    public void Dispose() => _connection.Dispose();

    /// <summary>SQLite checks its own structure, but not what the rows hold.</summary>
    private static long Checksum(string key, byte[] body) =>
        (long)((ReadOnlySpan<byte>)SHA256.HashData([.. Encoding.UTF8.GetBytes(key), 0, .. body])).U64(0);

    private bool Prepare()
    {
        _connection.Open();
        Scalar("PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL");
        var format = Scalar("PRAGMA user_version") as long? ?? 0;
        if (format > Format)
            throw new IOException($"{_path} has format {format}, from a later release of Pawl. Run that release.");
        if (Scalar("PRAGMA quick_check") is not "ok")
            throw Damaged();

        // It is written even if nothing changes, so that a full or read-only disk shows now.
        Scalar("PRAGMA journal_mode = WAL");
        Scalar($"""
            BEGIN;
            CREATE TABLE IF NOT EXISTS records (
                key TEXT PRIMARY KEY, version INTEGER NOT NULL, body BLOB NOT NULL, checksum INTEGER NOT NULL);
            PRAGMA user_version = {Format};
            COMMIT;
            """);
        using var command = Command("SELECT key, body, checksum FROM records");
        using var rows = command.ExecuteReader();
        while (rows.Read())
            Checked(rows[0] as string ?? "", rows[1], rows[2]);
        return format == 0;
    }

    private byte[] Checked(string key, object body, object checksum) =>
        body is byte[] bytes && checksum is long sum && sum == Checksum(key, bytes) ? bytes : throw Damaged();

    private object? Scalar(string sql)
    {
        using var command = Command(sql);
        return command.ExecuteScalar();
    }

    private SqliteCommand Command(string sql, params object[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
            command.Parameters.AddWithValue($"${i + 1}", values[i]);
        return command;
    }

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException failure)
        {
            throw failure.SqliteErrorCode switch
            {
                SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB or SQLitePCL.raw.SQLITE_ERROR => Damaged(),
                SQLitePCL.raw.SQLITE_FULL => new($"The disk that holds {_path} is full. Make room on it."),
                _ => new IOException($"{_path} cannot be written ({failure.Message}) Check its permissions, and that the disk has space."),
            };
        }
    }

    private IOException Damaged() => new(
        $"{_path} is damaged, so Pawl cannot prove its sequence numbers new. Remove pawl.db*, keep witness.json, and change the keys.");
}
