using System.Text;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Interfaces.Edges;

namespace Pawl.Edge.Resuming;

/// <summary>The folder <c>resume</c> of a state folder.</summary>
public sealed class ResumeFolder(string location) : IResumeDisk, IDisposable
{
    private const string Stamp = "boot";
    private const int Format = 1;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, SafeFileHandle> _open = [];

    public string Location => location;

    public TimeSpan Uptime => Libc.Uptime();

    /// <summary>Empties it first if it is of another boot or format: a power cut may have left any part of any file.</summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static ResumeFolder Open(string stateFolder)
    {
        var folder = new ResumeFolder(Directory.CreateDirectory(Path.Combine(stateFolder, "resume")).FullName);
        var stamp = Encoding.ASCII.GetBytes($"{Format} {BootId()}\n");
        if (folder.Read(Stamp)?.SequenceEqual(stamp) != true)
        {
            foreach (var name in folder.Names())
                folder.Delete(name);
            folder.Replace(Stamp, stamp);
        }

        return folder;
    }

    public IEnumerable<string> Names() => [.. Directory.EnumerateFiles(location).Select(path => Path.GetFileName(path))];

    public byte[]? Read(string name)
    {
        try
        {
            return File.ReadAllBytes(PathOf(name));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Write(string name, ReadOnlySpan<byte> content, long offset = 0)
    {
        lock (_lock)
        {
            if (!_open.TryGetValue(name, out var file))
            {
                file = Guarded(() => File.OpenHandle(PathOf(name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite));
                _open[name] = file;
            }

            RandomAccess.Write(file, content, offset);
        }
    }

    public void Replace(string name, ReadOnlySpan<byte> content)
    {
        try
        {
            using var file = Guarded(() => File.OpenHandle(PathOf($"{name}.new"), FileMode.Create, FileAccess.Write));
            RandomAccess.Write(file, content, 0);
        }
        catch (IOException)
        {
            // What fitted would keep the disk full for the store and the witness.
            Delete($"{name}.new");
            throw;
        }

        Change(name, () => File.Move(PathOf($"{name}.new"), PathOf(name), overwrite: true));
    }

    public void Delete(string name) => Change(name, () => File.Delete(PathOf(name)));

    public void Dispose()
    {
        lock (_lock)
        {
            foreach (var file in _open.Values)
                file.Dispose();
            _open.Clear();
        }
    }

    /// <summary>Where /proc is hidden, each start counts as a new boot.</summary>
    private static string BootId()
    {
        const string Source = "/proc/sys/kernel/random/boot_id";
        return File.Exists(Source) ? File.ReadAllText(Source).Trim() : $"{Guid.NewGuid()}";
    }

    private static T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (UnauthorizedAccessException refusal)
        {
            throw new IOException(refusal.Message, refusal);
        }
    }

    private string PathOf(string name) => Path.Combine(location, name);

    private void Change(string name, Action change) => Guarded(() =>
    {
        lock (_lock)
        {
            if (_open.Remove(name, out var file))
                file.Dispose();
        }

        change();
        return true;
    });
}
