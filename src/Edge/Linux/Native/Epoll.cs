using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Pawl.Edge.Linux.Native;

/// <summary>Lets one thread sleep until a socket is readable (level-triggered) or another thread wakes it.</summary>
internal sealed class Epoll : IDisposable
{
    public const int MaxEvents = 256;

    private const int AddOperation = 1;
    private const int RemoveOperation = 2;
    private const uint Readable = 1;
    private const long WakeToken = -1;

    // struct epoll_event is packed on x64 only.
    private static readonly int TokenOffset = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? 4 : 8;
    private static readonly int EventSize = TokenOffset + sizeof(long);

    private readonly SafeFileHandle _epoll = Libc.Own(Libc.EpollCreate(Libc.CloseOnExec), "create an epoll instance");
    private readonly SafeFileHandle _wake = Libc.Own(Libc.EventCreate(0, Libc.CloseOnExec | Libc.NonBlocking), "create an eventfd");
    private readonly byte[] _events = new byte[MaxEvents * EventSize];
    private readonly long[] _ready = new long[MaxEvents];

    public Epoll() => Add(_wake, WakeToken);

    public void Add(SafeFileHandle socket, long token = 0)
    {
        Span<byte> interest = stackalloc byte[EventSize];
        MemoryMarshal.Write(interest, Readable);
        MemoryMarshal.Write(interest[TokenOffset..], token);
        if (Libc.EpollControl(_epoll, AddOperation, socket, interest) != 0)
            throw Errno.Failure("watch a socket", Errno.Last);
    }

    public void Remove(SafeFileHandle socket) => _ = Libc.EpollControl(_epoll, RemoveOperation, socket, default);

    public void Wake() => _ = Libc.EventWrite(_wake, 1);

    /// <summary>The tokens of the readable sockets; none after a wake, a signal or the timeout.</summary>
    public ReadOnlySpan<long> Wait(int milliseconds = Timeout.Infinite)
    {
        var count = Libc.EpollWait(_epoll, _events, MaxEvents, milliseconds);
        if (count < 0 && Errno.Last != Errno.Interrupted)
            throw Errno.Failure("wait for sockets", Errno.Last);

        var ready = 0;
        for (var i = 0; i < count; i++)
        {
            var token = MemoryMarshal.Read<long>(_events.AsSpan((i * EventSize) + TokenOffset));
            if (token == WakeToken)
                _ = Libc.EventRead(_wake, out _);
            else
                _ready[ready++] = token;
        }

        return _ready.AsSpan(0, ready);
    }

    public void Dispose()
    {
        _epoll.Dispose();
        _wake.Dispose();
    }
}
