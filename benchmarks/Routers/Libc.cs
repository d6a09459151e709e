using System.Runtime.InteropServices;

namespace Pawl.Benchmarks;

internal static partial class Libc
{
    /// <summary>The CPU time of a process and all its threads, to the nanosecond. /proc counts in hundredths of a second.</summary>
    public static TimeSpan CpuTime(int process)
    {
        Span<long> time = stackalloc long[2];
        return ClockOf(process, out var clock) == 0 && Read(clock, time) == 0
            ? TimeSpan.FromSeconds(time[0]) + TimeSpan.FromMicroseconds(time[1] / 1000)
            : throw new InvalidOperationException($"Process {process} has ended.");
    }

    [LibraryImport("libc", EntryPoint = "socket", SetLastError = true)]
    public static partial int Socket(int family, int type, int protocol);

    [LibraryImport("libc", EntryPoint = "if_nametoindex", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int IndexOf(string link);

    [LibraryImport("libc", EntryPoint = "clock_getcpuclockid")]
    private static partial int ClockOf(int process, out int clock);

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int Read(int clock, Span<long> time);
}
