using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;

namespace Pawl.Management;

/// <summary>The Unix socket in a state folder, through which commands reach a running process.</summary>
public static class ManagementSocket
{
    public const string FileName = "pawl.sock";

    /// <summary>sun_path holds 104 bytes on macOS, and 108 on Linux.</summary>
    private const int LongestPath = 100;

    /// <summary>A path to it that fits a socket address, however deep the folder lies.</summary>
    public static UnixDomainSocketEndPoint In(string folder)
    {
        var path = Path.GetFullPath(Path.Combine(folder, FileName));
        if (Encoding.UTF8.GetByteCount(path) <= LongestPath)
            return new(path);

        // The descriptor stays open for the life of the process, which needs one at most.
        return OperatingSystem.IsLinux() && Open([.. Encoding.UTF8.GetBytes(folder), 0], 0) is >= 0 and var descriptor
            ? new($"/proc/self/fd/{descriptor}/{FileName}")
            : throw new IOException($"The folder cannot be opened, or its path is too long for a socket ({LongestPath} bytes).");
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
