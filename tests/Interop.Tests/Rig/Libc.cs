using System.Runtime.InteropServices;

namespace Pawl.Interop.Tests.Rig;

public enum Signal
{
    Hangup = 1,
    Interrupt = 2,
    Kill = 9,
    User2 = 12,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

internal static partial class Libc
{
    public const int NetworkNamespace = 0x4000_0000;

    [LibraryImport("libc", EntryPoint = "kill", SetLastError = true)]
    public static partial int Kill(int process, Signal signal);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    public static partial int Control(SafeHandle file, nuint request, ReadOnlySpan<byte> argument);

    [LibraryImport("libc", EntryPoint = "setns", SetLastError = true)]
    public static partial int SetNamespace(int descriptor, int kind);
}
