using System.Buffers.Binary;
using System.IO.Compression;

namespace Pawl.Cli.Inspection.Captures;

/// <summary>The capture cannot be read from here on. The message says why, and follows the file's name.</summary>
internal sealed class CaptureException(string message) : Exception(message);

/// <summary>A capture's bytes, unzipped if need be, a record at a time and in the byte order of its writer.</summary>
internal sealed class CaptureBytes(CaptureSource source) : IDisposable
{
    private const int BufferSize = 64 * 1024;

    private readonly BufferedStream _stream = new(source.IsGzip ? new GZipStream(source, CompressionMode.Decompress) : source, BufferSize);
    private byte[] _record = new byte[BufferSize];

    public bool IsBigEndian { get; set; }

    /// <summary>How many bytes have been read, counted after unzipping.</summary>
    public long Position { get; private set; }

    /// <summary>Fills the buffer. False if the capture ends before its first byte; a capture that ends inside it is truncated.</summary>
    public bool TryFill(Span<byte> bytes)
    {
        var count = FillPartly(bytes);
        if (count > 0 && count < bytes.Length)
            throw Truncated();
        return count == bytes.Length;
    }

    /// <summary>Reads so many bytes into a buffer that the next call overwrites.</summary>
    public ReadOnlyMemory<byte> Take(int count)
    {
        if (count > _record.Length)
            _record = new byte[Math.Max(count, 2 * _record.Length)];
        return TryFill(_record.AsSpan(0, count)) ? _record.AsMemory(0, count) : throw Truncated();
    }

    public int FillPartly(Span<byte> bytes)
    {
        try
        {
            var count = _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            Position += count;
            return count;
        }
        catch (InvalidDataException)
        {
            throw new CaptureException("its gzip stream is truncated or damaged");
        }
    }

    public ushort U16(ReadOnlySpan<byte> bytes, int at) => IsBigEndian ? bytes.U16(at) : BinaryPrimitives.ReverseEndianness(bytes.U16(at));

    public uint U32(ReadOnlySpan<byte> bytes, int at) => IsBigEndian ? bytes.U32(at) : BinaryPrimitives.ReverseEndianness(bytes.U32(at));

    public ulong U64(ReadOnlySpan<byte> bytes, int at) => IsBigEndian ? bytes.U64(at) : BinaryPrimitives.ReverseEndianness(bytes.U64(at));

    public void Dispose() => _stream.Dispose();

    private static CaptureException Truncated() => new("it is truncated");
}
