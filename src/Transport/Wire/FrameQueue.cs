using System.Diagnostics.Metrics;
using System.Threading.Channels;
using Google.Protobuf;

namespace Pawl.Transport.Wire;

/// <summary>What waits to be written to one stream. Frames that gather during one write go out together in the next.</summary>
public sealed class FrameQueue<TFrame>
    where TFrame : IMessage
{
    public const int MaxFrames = 4 * EdgeProtocol.MaxCalls;
    public const int MaxBytes = 128 << 20;

    /// <summary>The size up to which frames are batched into one write. A larger frame goes alone.</summary>
    public const int BatchSize = 256 << 10;

    /// <summary>A frame this small is let in above <see cref="MaxBytes"/>, so that refusals and cancellations always fit.</summary>
    private const int SmallFrame = 512;

    private readonly Channel<(TFrame Frame, int Size)> _frames = Channel.CreateBounded<(TFrame, int)>(MaxFrames);
    private long _bytes;

    /// <summary>False if the frame is too large or the queue is full. Thread-safe.</summary>
    public bool TryPost(TFrame frame)
    {
        var size = frame.CalculateSize();
        var fits = Interlocked.Add(ref _bytes, size) <= MaxBytes || size <= SmallFrame;
        if (fits && size <= EdgeProtocol.MaxFrameSize && _frames.Writer.TryWrite((frame, size)))
            return true;

        Interlocked.Add(ref _bytes, -size);
        StreamMetrics.Overflows.Add(1);
        return false;
    }

    /// <summary>Writes until it is cancelled or a write fails. The list is valid until the write completes.</summary>
    public async Task Drain(Func<List<TFrame>, Task> write, CancellationToken cancellation)
    {
        List<TFrame> batch = [];
        while (await _frames.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false))
        {
            var size = 0;
            while (_frames.Reader.TryPeek(out var next) && (batch.Count == 0 || size + next.Size <= BatchSize))
            {
                _frames.Reader.TryRead(out _);
                batch.Add(next.Frame);
                size += next.Size;
            }

            await write(batch).ConfigureAwait(false);
            Interlocked.Add(ref _bytes, -size);
            batch.Clear();
        }
    }
}

public static class StreamMetrics
{
    private static readonly Meter Meter = new("Pawl.EdgeStreams");

    public static Counter<long> Overflows { get; } = Meter.CreateCounter<long>(
        "pawl.edge_stream.overflows", description: "Calls and answers that a stream between a silo and an edge had no room for.");
}
