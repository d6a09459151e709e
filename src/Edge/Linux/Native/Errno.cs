using System.Runtime.InteropServices;

namespace Pawl.Edge.Linux.Native;

/// <summary>The error numbers that Pawl tells apart; see errno(3).</summary>
internal static class Errno
{
    public const int NotPermitted = 1;
    public const int NoEntry = 2;
    public const int NoSuchRoute = 3;
    public const int Interrupted = 4;
    public const int WouldBlock = 11;
    public const int AccessDenied = 13;
    public const int Exists = 17;
    public const int NoDevice = 19;
    public const int Invalid = 22;
    public const int TooManyFiles = 24;
    public const int NotSupported = 95;
    public const int FamilyNotSupported = 97;
    public const int AddressInUse = 98;
    public const int NetworkUnreachable = 101;
    public const int NoBuffers = 105;
    public const int HostUnreachable = 113;

    public static int Last => Marshal.GetLastPInvokeError();

    public static string Describe(int errno) => Marshal.GetPInvokeErrorMessage(errno);

    /// <summary>The exception's <see cref="Exception.HResult"/> is the error number.</summary>
    public static IOException Failure(string action, int errno) =>
        new($"Cannot {action}: {Describe(errno)}." + (errno == TooManyFiles ? " Raise the limit on open files (ulimit -n)." : ""), errno);
}
