using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Pawl.Edge.Witnessing;

/// <summary>Replaces a file so that a power cut leaves either the old one or the new one.</summary>
internal static partial class DurableFile
{
    public static void Replace(string path, ReadOnlySpan<byte> content)
    {
        var next = path + ".new";
        using (var file = File.OpenHandle(next, FileMode.Create, FileAccess.Write))
        {
            RandomAccess.Write(file, content, 0);
            RandomAccess.FlushToDisk(file);
        }

        File.Move(next, path, overwrite: true);
        if (!OperatingSystem.IsLinux())
            return;

        // The rename is durable only once the folder is, and .NET does not open folders.
        var descriptor = Open(Path.GetDirectoryName(Path.GetFullPath(path))!, flags: 0);
        if (descriptor < 0)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(folder);
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
