using System.Runtime.CompilerServices;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Linux.Bfd;

internal enum WorkerMessageKind
{
    Want,
    Release,
    Reading,
    Counts,
}

/// <summary>What passes through the pipes between an edge and its BFD worker, as it lies in memory. Each kind uses some members.</summary>
internal readonly record struct WorkerMessage(
    WorkerMessageKind Kind, BfdPeer Peer = default, BfdTimers Timers = default, BfdReading Reading = default, BfdCounts Counts = default)
{
    /// <summary>Raise it with any change of the layout. An upgrade may have replaced the files of an edge that is still running.</summary>
    public const string Version = "2";

    /// <summary>Far below PIPE_BUF, so that a message is written whole or not at all.</summary>
    public static int Size => Unsafe.SizeOf<WorkerMessage>();
}
