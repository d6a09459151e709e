using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Numerics;
using Pawl.Grains.Storage;

namespace Pawl.Silo.Storage;

/// <summary>The history of <c>pawl run</c>'s one router: a file for each volume. No call touches the disk on its caller's thread.</summary>
/// <remarks>Nothing is synced, so a power cut may leave a file short or garbled at its end. The checksums find where.</remarks>
public sealed class DiskHistory(string stateFolder) : IHistoryStore
{
    // Before each segment stand its length and its CRC-32C, in four bytes each.
    private const int HeaderSize = 8;

    /// <summary>
    /// Interfaces fall silent when their counters cannot be stored, so the history leaves this much of the disk, or a quarter of a small
    /// one. SQLite's log alone grows to 4 MB.
    /// </summary>
    private const long Reserve = 32 << 20;

    private readonly string _folder = Path.Combine(stateFolder, "history");
    private readonly ConcurrentDictionary<string, (int Segments, long Length)> _ends = [];

    public Task<IReadOnlyList<string>> List(string router) => Run<IReadOnlyList<string>>(() =>
        Directory.Exists(_folder) ? [.. new DirectoryInfo(_folder).EnumerateFiles().Select(file => file.Name)] : []);

    public Task<IReadOnlyList<byte[]>> Read(string router, string volume) => Run<IReadOnlyList<byte[]>>(() =>
    {
        var file = File.ReadAllBytes(Path.Combine(_folder, volume));
        var (segments, length) = Unframe(file);
        _ends[volume] = (segments.Count, length);
        return length < file.Length ? [.. segments, []] : segments;
    });

    public Task<bool> Append(string router, string volume, int index, byte[] segment) => Run(() =>
    {
        var path = Path.Combine(_folder, volume);
        var (segments, length) = index == 0 ? default : _ends.GetValueOrDefault(volume);
        if (index > 0 && (index != segments || !File.Exists(path)))
            return false;
        var disk = new DriveInfo(stateFolder);
        var reserve = Math.Min(Reserve, disk.TotalSize / 4);
        if (disk.AvailableFreeSpace < reserve + segment.Length)
            throw new IOException($"Its disk has less than {reserve >> 20} MiB free.");

        Directory.CreateDirectory(_folder);
        using var file = File.OpenHandle(path, index == 0 ? FileMode.Create : FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, Frame(segment), length);
        _ends[volume] = (index + 1, length + HeaderSize + segment.Length);
        return true;
    });

    public Task Remove(string router, string volume) => Run(() =>
    {
        if (Directory.Exists(_folder))
            File.Delete(Path.Combine(_folder, volume));
        return _ends.TryRemove(volume, out _);
    });

    internal static byte[] Frame(byte[] segment)
    {
        byte[] frame = [0, 0, 0, 0, 0, 0, 0, 0, .. segment];
        frame.Put32(0, (uint)segment.Length);
        frame.Put32(4, Checksum(segment));
        return frame;
    }

    internal static (List<byte[]> Segments, long Length) Unframe(ReadOnlySpan<byte> file)
    {
        List<byte[]> segments = [];
        var rest = file;
        while (rest.Length >= HeaderSize && rest.U32(0) <= rest.Length - HeaderSize
            && Checksum(rest.Slice(HeaderSize, (int)rest.U32(0))) == rest.U32(4))
        {
            segments.Add([.. rest.Slice(HeaderSize, (int)rest.U32(0))]);
            rest = rest[(HeaderSize + segments[^1].Length)..];
        }

        return (segments, file.Length - rest.Length);
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var rest in bytes)
            sum = BitOperations.Crc32C(sum, rest);
        return sum;
    }

    private Task<T> Run<T>(Func<T> work) => Task.Run(() =>
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{_folder}: {failure.Message.TrimEnd('.')}.");
        }
    });
}
