using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Pawl.Silo.Secrets;

/// <summary>Opens a file for reading. <see cref="File.OpenRead"/> would wait on a FIFO until somebody opened it for writing.</summary>
internal static class UnblockedFile
{
    // O_NOCTTY | O_NONBLOCK | O_CLOEXEC, from Linux's asm-generic/fcntl.h.
    private const int Flags = 0x100 | 0x800 | 0x80000;
    private const int NoEntry = 2;
    private const int AccessDenied = 13;
    private const int NotDirectory = 20;

    public static FileStream Open(string path)
    {
        if (!OperatingSystem.IsLinux() || path.Contains('\0'))
            return File.OpenRead(path);

        var descriptor = OpenDescriptor(Encoding.UTF8.GetBytes(path + '\0'), Flags);
        if (descriptor >= 0)
            return new(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Read, bufferSize: 0);
        throw Marshal.GetLastPInvokeError() switch
        {
            NoEntry or NotDirectory => new FileNotFoundException(),
            AccessDenied => new UnauthorizedAccessException(),
            var error => new IOException(Marshal.GetPInvokeErrorMessage(error)),
        };
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int OpenDescriptor(byte[] path, int flags);
}
