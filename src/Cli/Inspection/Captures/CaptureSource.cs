namespace Pawl.Cli.Inspection.Captures;

/// <summary>A capture's file or pipe. It peeks at the first bytes to detect gzip, and calls back before each read that may block.</summary>
internal sealed class CaptureSource : Stream
{
    private readonly Stream _input;
    private readonly Action _beforeWaiting;
    private ReadOnlyMemory<byte> _ahead;
    private long _position;

    public CaptureSource(Stream input, Action beforeWaiting)
    {
        _input = input;
        _beforeWaiting = beforeWaiting;
        var start = new byte[2];
        _ahead = start.AsMemory(0, input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        IsGzip = _ahead.Span is [0x1F, 0x8B];
    }

    public bool IsGzip { get; }

    /// <summary>How much has been read, from 0 to 1. A pipe cannot tell.</summary>
    public double? Share => _input.CanSeek && _input.Length > 0 ? (double)_position / _input.Length : null;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(_ahead.Length, buffer.Length);
        if (count > 0)
        {
            _ahead.Span[..count].CopyTo(buffer);
            _ahead = _ahead[count..];
        }
        else
        {
            _beforeWaiting();
            count = _input.Read(buffer);
        }

        _position += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
