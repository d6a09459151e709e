using System.Globalization;
using System.Runtime;
using System.Runtime.InteropServices;

namespace Pawl.Cli.Running;

/// <summary>
/// Lowers the priority of .NET's tiered compilation thread. Code becomes hot during the first large database exchange, which would
/// otherwise share its cores with the compiler. The runtime has no setting for this, and starts a new thread after an idle period.
/// </summary>
internal sealed partial class RecompilerPriority : IDisposable
{
    /// <summary>Linux keeps 15 characters of ".NET Tiered Compilation Worker".</summary>
    private const string ThreadName = ".NET Tiered Com\n";

    /// <summary>
    /// This leaves the thread a tenth of a busy core. Less would hurt: it takes runtime locks that other threads wait for.
    /// </summary>
    private const int Niceness = 10;

    private const int OfThread = 0;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private volatile bool _isDisposed;

    private RecompilerPriority()
    {
    }

    public static RecompilerPriority Lower()
    {
        var priority = new RecompilerPriority();

        // A thread of its own, because a timer would wake three threads of an idle router at each tick.
        if (OperatingSystem.IsLinux())
            new Thread(priority.Watch) { IsBackground = true, Name = "pawl-priority" }.Start();
        return priority;
    }

    public void Dispose() => _isDisposed = true;

    private void Watch()
    {
        var compiled = 0L;
        string? lowered = null;
        for (; !_isDisposed; Thread.Sleep(Interval))
        {
            var before = compiled;
            compiled = JitInfo.GetCompiledMethodCount();
            if (compiled != before && !Directory.Exists(lowered))
                lowered = TryLower();
        }
    }

    /// <summary>The thread's folder, or null if it was not found.</summary>
    private static string? TryLower()
    {
        try
        {
            // In the /proc of another PID namespace, the ids would name other processes here.
            var process = Environment.ProcessId;
            if (new DirectoryInfo("/proc/self").LinkTarget != process.ToString(CultureInfo.InvariantCulture))
                return null;

            var thread = Directory.EnumerateDirectories("/proc/self/task")
                .FirstOrDefault(task => File.ReadAllText($"{task}/comm") == ThreadName);
            if (int.TryParse(Path.GetFileName(thread), CultureInfo.InvariantCulture, out var id))
                _ = SetPriority(OfThread, id, GetPriority(OfThread, process) + Niceness);
            return thread;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A thread has just ended, or /proc is hidden. Only speed depends on it.
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "getpriority")]
    private static partial int GetPriority(int kind, int id);

    [LibraryImport("libc", EntryPoint = "setpriority")]
    private static partial int SetPriority(int kind, int id, int niceness);
}
