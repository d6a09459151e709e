using System.Runtime.InteropServices;

namespace Pawl.Edge.Linux.Native;

/// <summary>
/// The program's files. Where it was built with a C toolchain, <c>pawl</c> is native code, and hands the commands that it lacks to
/// <c>pawl-dotnet</c> beside it. Elsewhere <c>pawl</c> itself starts .NET.
/// </summary>
public static partial class OwnProgram
{
    private const string Name = "pawl";
    private const string DotNetName = "pawl-dotnet";
    private const int SetName = 15;
    private const int Ambient = 47;
    private const int AmbientRaise = 2;
    private const uint CapabilityVersion = 0x2008_0522;

    /// <summary>CAP_NET_ADMIN and CAP_NET_RAW.</summary>
    private static readonly int[] Capabilities = [12, 13];

    /// <summary>What a user runs. A path and not /proc/self/exe, since an upgrade may replace the files of a running process.</summary>
    public static string? Entry => WasHandedOver ? Beside(Name) : Environment.ProcessPath;

    public static string DotNetPart => Beside(DotNetName);

    private static bool WasHandedOver => Path.GetFileName(Environment.ProcessPath) == DotNetName;

    /// <summary>Lets <c>pkill</c> and <c>top</c> know the process as <c>pawl</c>, whichever file it runs.</summary>
    public static void KeepName()
    {
        if (WasHandedOver)
            _ = Control(SetName, Name);
    }

    /// <summary>Runs a file in place of this process, under the same process id and arguments. Returns only with why it could not.</summary>
    public static string Become(string path)
    {
        FreeDiagnosticsSocket();
        _ = Execute(path, [.. File.ReadAllText("/proc/self/cmdline")[..^1].Split('\0'), null]);
        return Marshal.GetLastPInvokeErrorMessage();
    }

    /// <summary>
    /// What <c>setcap</c> has given one file would end as the process becomes another, unless it is made ambient. If that fails, the
    /// check at the router's start names what is missing.
    /// </summary>
    public static void PassOnCapabilities()
    {
        // The header is a version and a process. The data is effective, permitted and inheritable, for each half of the capabilities.
        Span<uint> header = [CapabilityVersion, 0];
        Span<uint> sets = stackalloc uint[6];
        if (Environment.IsPrivilegedProcess || GetCapabilities(header, sets) != 0)
            return;

        sets[2] |= sets[1] & Capabilities.Aggregate(0u, (mask, capability) => mask | (1u << capability));
        _ = SetCapabilities(header, sets);
        foreach (var capability in Capabilities)
            _ = Control(Ambient, AmbientRaise, capability, 0, 0);
    }

    /// <summary>The next runtime wants the same name for its socket. Without one, dotnet-counters and dotnet-trace cannot attach.</summary>
    private static void FreeDiagnosticsSocket()
    {
        try
        {
            foreach (var socket in Directory.EnumerateFiles(Path.GetTempPath(), $"dotnet-diagnostic-{Environment.ProcessId}-*-socket"))
                File.Delete(socket);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is no temporary folder, and so no socket; or the file is one that another user's process has left.
        }
    }

    private static string Beside(string name) => Path.Combine(Path.GetDirectoryName(Environment.ProcessPath) ?? "", name);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Execute(string path, string?[] arguments);

    [LibraryImport("libc", EntryPoint = "prctl", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Control(int operation, string text);

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int Control(int operation, nint first, nint second, nint third, nint fourth);

    [LibraryImport("libc", EntryPoint = "capget")]
    private static partial int GetCapabilities(Span<uint> header, Span<uint> sets);

    [LibraryImport("libc", EntryPoint = "capset")]
    private static partial int SetCapabilities(Span<uint> header, Span<uint> sets);
}
