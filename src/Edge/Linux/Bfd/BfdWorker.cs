using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Bfd;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Resuming;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Linux.Bfd;

/// <summary>
/// The process that runs an edge's BFD. The garbage collector stops every thread of a process, for longer than a detection time once the
/// database is large, so a thread would not do. This one has a single loop that allocates nothing and never waits for the edge. When the
/// edge ends, in whatever way, it suspends the sessions for the next edge, and ends too.
/// </summary>
public sealed class BfdWorker : IDisposable
{
    /// <summary>The first argument of <c>pawl</c> that starts it. It is no command for users.</summary>
    public const string Argument = "--bfd-worker";

    private const long Orders = 0;
    private const int Niceness = -10;
    private const int SetFlags = 4;
    private const nint Ignore = 1;

    private static readonly TimeSpan CountInterval = TimeSpan.FromSeconds(1);

    /// <summary>For the peers to confirm a suspension. Most do within a round trip.</summary>
    private static readonly TimeSpan SuspensionTimeout = TimeSpan.FromSeconds(1);

    /// <summary>SIGHUP, SIGINT, SIGUSR2 and SIGTERM reach a whole process group or service, and are meant for the edge.</summary>
    private static readonly int[] EdgesSignals = [1, 2, 12, 15];

    private readonly SafeFileHandle _input = new(0, ownsHandle: false);
    private readonly SafeFileHandle _output = new(1, ownsHandle: false);
    private readonly Epoll _epoll = new();
    private readonly BfdSockets _sockets;
    private readonly BfdTable _table;
    private WorkerMessage? _unsent;
    private BfdCounts _counted;
    private Instant _countAt = Instant.LongAgo;
    private Instant _endsBy = Instant.Never;

    private BfdWorker(IEnumerable<SuspendedSession> left)
    {
        _sockets = new(_epoll);
        _table = new(_sockets, Random.Shared, left);
    }

    private static Instant Now => new(Stopwatch.GetElapsedTime(0).Ticks);

    /// <param name="arguments">The version of the messages, and the resume folder if there is one.</param>
    public static int Run(string[] arguments)
    {
        if (arguments is not [WorkerMessage.Version, ..])
        {
            Console.Error.WriteLine("Pawl's files were replaced by another release while it ran. Restart it.");
            return 1;
        }

        Array.ForEach(EdgesSignals, signal => Libc.SetSignalHandler(signal, Ignore));

        // It takes CAP_SYS_NICE. Without that, a process which sleeps this much is still woken promptly.
        _ = Libc.SetPriority(0, 0, Niceness);
        using var disk = arguments is [_, var folder] ? new ResumeFolder(folder) : null;
        using var turn = disk is null ? null : AwaitPredecessor(disk.Location);
        using var worker = new BfdWorker(SuspendedFile.Take(disk));
        worker.Serve();
        SuspendedFile.Leave(disk, [.. worker._table.Suspended]);
        return 0;
    }

    public void Dispose()
    {
        _sockets.Dispose();
        _epoll.Dispose();
        _input.Dispose();
        _output.Dispose();
    }

    /// <summary>The worker of an edge that was killed may still be suspending its sessions. Null if the lock cannot be had.</summary>
    private static FileStream? AwaitPredecessor(string folder)
    {
        for (var giveUpAt = Now + (SuspensionTimeout * 3); Now < giveUpAt; Thread.Sleep(10))
        {
            try
            {
                return new(Path.Combine(folder, "bfd.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                continue;
            }
        }

        return null;
    }

    private void Serve()
    {
        _ = Libc.ControlFile(_input, SetFlags, Libc.NonBlocking);
        _ = Libc.ControlFile(_output, SetFlags, Libc.NonBlocking);
        _epoll.Add(_input, Orders);
        _sockets.CatchStrays(IpFamily.Ipv4);
        var wake = Instant.LongAgo;
        while (_endsBy == Instant.Never || (Now < _endsBy && !_table.IsSettled))
        {
            _epoll.Wait((int)Math.Ceiling(Math.Clamp((Instant.Earliest(wake, _endsBy) - Now).TotalMilliseconds, 0, 1000)));

            // Whatever had arrived by this time is read before the timers are held against it, however late this process is running.
            var now = Now;
            ReadAll(now);
            wake = _table.Tick(now);
            if (!Report(now))
                wake = Instant.Earliest(wake, now + TimeSpan.FromMilliseconds(10));
        }
    }

    /// <summary>One wait lists only so many sockets, and the next goes on with the others.</summary>
    private void ReadAll(Instant now)
    {
        for (var rounds = (BfdSessions.MaxSessions / Epoll.MaxEvents) + 1; rounds > 0; rounds--)
        {
            var ready = _epoll.Wait(0);
            foreach (var token in ready)
            {
                if (token == Orders)
                    TakeOrders(now);
                else
                    _sockets.Read(token, _table, Now);
            }

            if (ready.Length < Epoll.MaxEvents)
                return;
        }
    }

    private void TakeOrders(Instant now)
    {
        Span<byte> bytes = stackalloc byte[WorkerMessage.Size];
        var length = Libc.Read(_input, bytes, bytes.Length);
        if (length == 0)
        {
            _epoll.Remove(_input);
            _table.Suspend();
            _endsBy = now + SuspensionTimeout;
        }
        else if (length == bytes.Length && MemoryMarshal.Read<WorkerMessage>(bytes) is var order)
        {
            if (order.Kind == WorkerMessageKind.Want)
                _table.Want(order.Peer, order.Timers, now);
            else
                _table.Release(order.Peer, now);
        }
    }

    /// <summary>False if the pipe is full. A session that changes meanwhile is reported once, as it then stands.</summary>
    private bool Report(Instant now)
    {
        Span<byte> bytes = stackalloc byte[WorkerMessage.Size];
        while (_endsBy == Instant.Never && (_unsent ?? NextReport(now)) is { } message)
        {
            MemoryMarshal.Write(bytes, message);
            _unsent = Libc.Write(_output, bytes, bytes.Length) < 0 ? message : null;
            if (_unsent is not null)
                return false;
        }

        return true;
    }

    private WorkerMessage? NextReport(Instant now)
    {
        if (_table.TakeChange() is var (peer, reading))
            return new(WorkerMessageKind.Reading, peer, Reading: reading);
        if (now < _countAt || _table.Counts == _counted)
            return null;

        _counted = _table.Counts;
        _countAt = now + CountInterval;
        return new(WorkerMessageKind.Counts, Counts: _counted);
    }
}
