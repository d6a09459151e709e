using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Pawl.Edge.Bfd;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Linux.Bfd;

/// <summary>The edge's end of a <see cref="BfdWorker"/>. It starts one, and another if that ends. Safe to call from any thread.</summary>
internal sealed class WorkerProcess : IBfdRunner
{
    private static readonly TimeSpan RestartPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ExitTimeout = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private readonly Dictionary<BfdPeer, BfdTimers> _wanted = [];
    private readonly string? _folder;
    private readonly BfdChanged _changed;
    private readonly ILogger _logger;
    private readonly Thread _thread;
    private Stream? _orders;
    private volatile bool _isStopping;

    /// <param name="folder">Where suspended sessions are kept; null if nowhere.</param>
    public WorkerProcess(string? folder, BfdChanged changed, ILogger logger)
    {
        _folder = folder;
        _changed = changed;
        _logger = logger;
        _thread = new(Run) { Name = "pawl-bfd", IsBackground = true };
        _thread.Start();
    }

    public BfdCounts Counts { get; private set; }

    public void Want(BfdPeer peer, BfdTimers timers)
    {
        lock (_lock)
        {
            _wanted[peer] = timers;
            Send(new(WorkerMessageKind.Want, peer, timers));
        }
    }

    public void Release(BfdPeer peer)
    {
        lock (_lock)
        {
            _wanted.Remove(peer);
            Send(new(WorkerMessageKind.Release, peer));
        }
    }

    /// <summary>The end of its input tells the worker to suspend the sessions, just as it would if this process were killed.</summary>
    public void Dispose()
    {
        _isStopping = true;
        CloseOrders();
        _thread.Join(ExitTimeout);
    }

    private static string? Explain(int error) => error switch
    {
        0 => null,
        Errno.AddressInUse => $"Another program has UDP port {BfdPacket.Port} to itself. Stop that program's BFD, or turn `bfd` off here.",
        _ => Errno.Failure("open BFD's sockets", error).Message,
    };

    private void Run()
    {
        string? lastCause = null;
        while (RunOnce() is var cause && !_isStopping)
        {
            if (cause != lastCause)
                _logger.BfdWorkerEnded(cause);
            lastCause = cause;
            List<BfdPeer> peers;
            lock (_lock)
                peers = [.. _wanted.Keys];
            peers.ForEach(peer => _changed(peer, BfdReading.Unknown, $"BFD's process has ended, and is started again. {cause}"));
            Thread.Sleep(RestartPause);
        }
    }

    /// <summary>Returns why the worker has ended.</summary>
    private string RunOnce()
    {
        try
        {
            using var process = Process.Start(Command())!;
            var complaint = process.StandardError.ReadLineAsync();
            OpenOrders(process.StandardInput.BaseStream);
            ReadReports(process.StandardOutput.BaseStream);
            CloseOrders();
            process.WaitForExit();
            return complaint.GetAwaiter().GetResult() ?? $"Its status was {process.ExitCode}.";
        }
        catch (Exception failure) when (failure is Win32Exception or IOException)
        {
            CloseOrders();
            return failure.Message;
        }
    }

    private ProcessStartInfo Command()
    {
        var program = OwnProgram.Entry!;
        string[] assembly = Path.GetFileName(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        return new(program, [.. assembly, BfdWorker.Argument, WorkerMessage.Version, .. _folder is null ? [] : new[] { _folder }])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        };
    }

    private void OpenOrders(Stream orders)
    {
        lock (_lock)
        {
            _orders = orders;
            foreach (var (peer, timers) in _wanted)
                Send(new(WorkerMessageKind.Want, peer, timers));
        }

        if (_isStopping)
            CloseOrders();
    }

    private void CloseOrders()
    {
        lock (_lock)
        {
            _orders?.Dispose();
            _orders = null;
        }
    }

    private void ReadReports(Stream reports)
    {
        Span<byte> bytes = stackalloc byte[WorkerMessage.Size];
        while (reports.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length)
        {
            var report = MemoryMarshal.Read<WorkerMessage>(bytes);
            if (report.Kind == WorkerMessageKind.Counts)
                Counts = report.Counts;
            else
                _changed(report.Peer, report.Reading, Explain(report.Reading.Error));
        }
    }

    private void Send(WorkerMessage order)
    {
        try
        {
            _orders?.Write(MemoryMarshal.AsBytes([order]));
        }
        catch (IOException)
        {
            // The worker has ended, and the next one is told everything.
        }
    }
}
