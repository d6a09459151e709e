namespace Pawl.Cli.Inspection.Captures;

/// <summary>The classic format of libpcap, read from after its magic number.</summary>
internal sealed class PcapReader : CaptureReader
{
    /// <summary>Four times libpcap's largest snap length for network traffic. More means that the records are out of step.</summary>
    private const int MaxFrameSize = 1024 * 1024;

    private readonly CaptureBytes _bytes;
    private readonly bool _nanoseconds;
    private readonly LinkType _linkType;

    public PcapReader(CaptureBytes bytes, bool bigEndian, bool nanoseconds)
    {
        _bytes = bytes;
        _nanoseconds = nanoseconds;
        bytes.IsBigEndian = bigEndian;

        // The upper half of the field describes the frame check sequence, which the IP length leaves out anyway.
        _linkType = (LinkType)(ushort)bytes.U32(bytes.Take(20).Span, 16);
    }

    public override Frame? Read()
    {
        Span<byte> header = stackalloc byte[16];
        if (!_bytes.TryFill(header))
            return null;

        var seconds = _bytes.U32(header, 0);
        var fraction = _bytes.U32(header, 4);
        var captured = _bytes.U32(header, 8);
        var original = _bytes.U32(header, 12);
        if (captured > MaxFrameSize)
            throw new CaptureException($"it is damaged (a frame claims {captured} bytes)");

        var data = _bytes.Take((int)captured);
        var ticks = (seconds * TimeSpan.TicksPerSecond)
            + (_nanoseconds ? fraction / TimeSpan.NanosecondsPerTick : fraction * TimeSpan.TicksPerMicrosecond);
        return new(++Frames, Frame.TimeOf(ticks), _linkType, default, data, captured < original);
    }
}
