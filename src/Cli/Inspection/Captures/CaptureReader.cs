namespace Pawl.Cli.Inspection.Captures;

/// <summary>Reads a capture's frames in order, holding one at a time. Both formats throw <see cref="CaptureException"/>.</summary>
internal abstract class CaptureReader
{
    /// <summary>How many frames have been read.</summary>
    public long Frames { get; protected set; }

    public static CaptureReader Open(CaptureBytes bytes)
    {
        Span<byte> start = stackalloc byte[4];
        var count = bytes.FillPartly(start);
        if (count == 0)
            throw new CaptureException("it is empty");

        return (count == start.Length ? start.U32(0) : 0) switch
        {
            0xA1B2C3D4 => new PcapReader(bytes, bigEndian: true, nanoseconds: false),
            0xD4C3B2A1 => new PcapReader(bytes, bigEndian: false, nanoseconds: false),
            0xA1B23C4D => new PcapReader(bytes, bigEndian: true, nanoseconds: true),
            0x4D3CB2A1 => new PcapReader(bytes, bigEndian: false, nanoseconds: true),
            PcapngReader.SectionBlock => new PcapngReader(bytes),
            _ => throw new CaptureException("it is neither pcap nor pcapng, plain or in gzip"),
        };
    }

    /// <summary>Null at the end.</summary>
    public abstract Frame? Read();
}
