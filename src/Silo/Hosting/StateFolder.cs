namespace Pawl.Silo.Hosting;

/// <summary>A process's state folder, which it holds alone for as long as it lives.</summary>
public sealed class StateFolder : IDisposable
{
    /// <summary>What .NET makes of flock(2)'s EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.</summary>
    private static readonly int[] Locked = [11, 35, unchecked((int)0x80070020)];

    private readonly FileStream _lock;

    private StateFolder(string path, FileStream held)
    {
        Path = path;
        _lock = held;
    }

    public string Path { get; }

    /// <exception cref="StartException">It cannot be made or written, or another process has it.</exception>
    public static StateFolder Open(string path) => TryOpen(path)
        ?? throw new StartException($"Another Pawl is using the state folder {path}. Stop it, or give this one another --state.");

    /// <summary>Null while another process has it.</summary>
    /// <exception cref="StartException">It cannot be made or written.</exception>
    public static StateFolder? TryOpen(string path)
    {
        try
        {
            // Whoever can enter it can reach the management socket.
            var folder = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            var held =
                new FileStream(System.IO.Path.Combine(folder.FullName, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            return new(folder.FullName, held);
        }
        catch (IOException failure) when (Locked.Contains(failure.HResult))
        {
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(path, failure);
        }
    }

    public static StartException Unwritable(string path, Exception cause) =>
        new($"Cannot write in the state folder {path}: {cause.Message} Give --state a folder that this user may write, with room.", cause);

    public void Dispose() => _lock.Dispose();
}
