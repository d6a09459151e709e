using Microsoft.Win32.SafeHandles;

namespace Pawl.Edge.Linux.Native;

/// <summary>socket(2). A socket stays in the network namespace that it was made in, whichever thread uses it afterwards.</summary>
internal delegate SafeFileHandle SocketSource(int domain, int protocol);

/// <summary>Raw sockets and their options. <see cref="System.Net.Sockets.Socket"/> refuses both OSPF and netlink.</summary>
internal static unsafe class KernelSocket
{
    public const int SocketLevel = 1;

    private const int SendBuffer = 7;
    private const int ReceiveBuffer = 8;
    private const int ForcedSendBuffer = 32;
    private const int ForcedReceiveBuffer = 33;

    public static SafeFileHandle Create(int domain, int protocol) =>
        Libc.Own(Libc.Socket(domain, Libc.SockRaw | Libc.NonBlocking | Libc.CloseOnExec, protocol), "open a socket");

    public static bool TrySet<T>(this SafeFileHandle socket, int level, int name, T value)
        where T : unmanaged => Libc.SetSocketOption(socket, level, name, &value, (uint)sizeof(T)) == 0;

    public static bool TrySetAll<T>(this SafeFileHandle socket, int level, int name, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        fixed (T* first = values)
            return Libc.SetSocketOption(socket, level, name, first, (uint)(values.Length * sizeof(T))) == 0;
    }

    public static void Set<T>(this SafeFileHandle socket, int level, int name, T value, string action)
        where T : unmanaged
    {
        if (!socket.TrySet(level, name, value))
            throw Errno.Failure(action, Errno.Last);
    }

    /// <summary>
    /// Raises the socket's buffer limits, which allocates nothing. In a user namespace they cannot exceed the host's rmem_max and wmem_max.
    /// </summary>
    public static void AllowQueues(this SafeFileHandle socket, int bytes)
    {
        if (!socket.TrySet(SocketLevel, ForcedReceiveBuffer, bytes))
            socket.TrySet(SocketLevel, ReceiveBuffer, bytes);
        if (!socket.TrySet(SocketLevel, ForcedSendBuffer, bytes))
            socket.TrySet(SocketLevel, SendBuffer, bytes);
    }
}
