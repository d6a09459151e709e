using System.Runtime.InteropServices;

namespace Pawl.Cli.Running;

/// <summary>
/// Replaces this process with a new run of the same command, under the same process id. A silo that the cluster has declared dead
/// must join as a new one, and only a new process is sure to hold nothing of the old one's grains.
/// </summary>
internal static partial class ReExec
{
    /// <summary>Returns only if it could not be done.</summary>
    public static void Attempt()
    {
        // The path, not /proc/self/exe: an upgrade may have replaced the files since.
        if (OperatingSystem.IsLinux() && Environment.ProcessPath is { } path)
            _ = Execute(path, [.. File.ReadAllText("/proc/self/cmdline")[..^1].Split('\0'), null]);
    }

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string path, string?[] arguments);
}
