using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Pawl.Edge.Linux.Native;

/// <summary>
/// The system calls. Constants and layouts are those that x64 and arm64 share. A descriptor is passed as a safe handle, which
/// delays close(2) until the call returns, so that no call can land on a number that was reused.
/// </summary>
internal static unsafe partial class Libc
{
    public const int AfInet = 2;
    public const int AfInet6 = 10;
    public const int AfNetlink = 16;
    public const int SockDatagram = 2;
    public const int SockRaw = 3;
    public const int NonBlocking = 0x800;
    public const int CloseOnExec = 0x80000;
    public const int MsgDontRoute = 0x4;
    public const int MsgTrunc = 0x20;
    public const int MsgErrorQueue = 0x2000;

    private const string Library = "libc";

    [LibraryImport(Library, EntryPoint = "socket", SetLastError = true)]
    public static partial int Socket(int domain, int type, int protocol);

    [LibraryImport(Library, EntryPoint = "bind", SetLastError = true)]
    public static partial int Bind(SafeFileHandle socket, void* address, uint length);

    [LibraryImport(Library, EntryPoint = "connect", SetLastError = true)]
    public static partial int Connect(SafeFileHandle socket, void* address, uint length);

    [LibraryImport(Library, EntryPoint = "getsockname", SetLastError = true)]
    public static partial int GetSocketName(SafeFileHandle socket, void* address, ref uint length);

    [LibraryImport(Library, EntryPoint = "setsockopt", SetLastError = true)]
    public static partial int SetSocketOption(SafeFileHandle socket, int level, int name, void* value, uint length);

    [LibraryImport(Library, EntryPoint = "send", SetLastError = true)]
    public static partial nint Send(SafeFileHandle socket, ReadOnlySpan<byte> buffer, nint length, int flags);

    [LibraryImport(Library, EntryPoint = "recv", SetLastError = true)]
    public static partial nint Receive(SafeFileHandle socket, Span<byte> buffer, nint length, int flags);

    [LibraryImport(Library, EntryPoint = "sendmmsg", SetLastError = true)]
    public static partial int SendMany(SafeFileHandle socket, MessageHeader* messages, int count, int flags);

    [LibraryImport(Library, EntryPoint = "recvmmsg", SetLastError = true)]
    public static partial int ReceiveMany(SafeFileHandle socket, MessageHeader* messages, int count, int flags, void* timeout);

    [LibraryImport(Library, EntryPoint = "epoll_create1", SetLastError = true)]
    public static partial int EpollCreate(int flags);

    [LibraryImport(Library, EntryPoint = "epoll_ctl", SetLastError = true)]
    public static partial int EpollControl(SafeFileHandle epoll, int operation, SafeFileHandle target, ReadOnlySpan<byte> interest);

    [LibraryImport(Library, EntryPoint = "epoll_wait", SetLastError = true)]
    public static partial int EpollWait(SafeFileHandle epoll, Span<byte> events, int count, int timeout);

    [LibraryImport(Library, EntryPoint = "eventfd", SetLastError = true)]
    public static partial int EventCreate(uint initial, int flags);

    [LibraryImport(Library, EntryPoint = "eventfd_read")]
    public static partial int EventRead(SafeFileHandle counter, out ulong value);

    [LibraryImport(Library, EntryPoint = "eventfd_write")]
    public static partial int EventWrite(SafeFileHandle counter, ulong value);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint length);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> buffer, nint length);

    [LibraryImport(Library, EntryPoint = "fcntl", SetLastError = true)]
    public static partial int ControlFile(SafeFileHandle file, int command, int argument);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    public static partial int Control(SafeFileHandle file, nuint request, Span<byte> argument);

    [LibraryImport(Library, EntryPoint = "setpriority")]
    public static partial int SetPriority(int kind, int id, int niceness);

    [LibraryImport(Library, EntryPoint = "signal")]
    public static partial nint SetSignalHandler(int signal, nint handler);

    /// <summary>CLOCK_BOOTTIME, which goes on while the host sleeps.</summary>
    public static TimeSpan Uptime()
    {
        Span<long> time = stackalloc long[2];
        _ = GetTime(7, time);
        return TimeSpan.FromSeconds(time[0]) + TimeSpan.FromTicks(time[1] / TimeSpan.NanosecondsPerTick);
    }

    /// <summary>Owns the descriptor that a call just returned, or throws its error.</summary>
    public static SafeFileHandle Own(int descriptor, string action) =>
        descriptor >= 0 ? new(descriptor, ownsHandle: true) : throw Errno.Failure(action, Errno.Last);

    [LibraryImport(Library, EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, Span<long> time);
}

/// <summary><c>struct iovec</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct IoVector
{
    public void* Start;
    public nint Length;
}

/// <summary><c>struct mmsghdr</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 64)]
internal unsafe struct MessageHeader
{
    [FieldOffset(0)] public void* Name;
    [FieldOffset(8)] public int NameLength;
    [FieldOffset(16)] public IoVector* Vectors;
    [FieldOffset(24)] public nint VectorCount;
    [FieldOffset(32)] public void* Control;
    [FieldOffset(40)] public nint ControlLength;
    [FieldOffset(56)] public int Transferred;
}
