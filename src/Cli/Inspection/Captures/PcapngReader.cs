using System.Text;

namespace Pawl.Cli.Inspection.Captures;

/// <summary>pcapng, read from after the type of its first block. Each section has its own byte order and interfaces.</summary>
internal sealed class PcapngReader : CaptureReader
{
    public const uint SectionBlock = 0x0A0D0D0A;
    private const uint InterfaceBlock = 1;
    private const uint ObsoletePacketBlock = 2;
    private const uint SimplePacketBlock = 3;
    private const uint EnhancedPacketBlock = 6;
    private const uint JournalBlock = 9;
    private const uint CustomBlock = 0x00000BAD;
    private const uint UncopiedCustomBlock = 0x40000BAD;

    private const int MaxBlockSize = 16 * 1024 * 1024;
    private const int MaxInterfaces = 65536;
    private const int MaxNameLength = 128;

    private readonly CaptureBytes _bytes;
    private readonly List<Interface> _interfaces = [];

    public PcapngReader(CaptureBytes bytes)
    {
        _bytes = bytes;
        ReadSection();
    }

    public override Frame? Read()
    {
        Span<byte> field = stackalloc byte[4];
        while (_bytes.TryFill(field))
        {
            var type = _bytes.U32(field, 0);
            if (type == SectionBlock)
            {
                ReadSection();
                continue;
            }

            var body = ReadBody(_bytes.U32(_bytes.Take(4).Span, 0), taken: 8);
            switch (type)
            {
                case InterfaceBlock:
                    ReadInterface(body.Span);
                    break;
                case EnhancedPacketBlock or ObsoletePacketBlock:
                    return ReadPacket(body, type);
                case SimplePacketBlock:
                    return ReadSimplePacket(body);
                case JournalBlock or CustomBlock or UncopiedCustomBlock:
                    // These blocks hold no packet, but Wireshark gives them frame numbers, and Pawl's numbers must match.
                    Frames++;
                    break;
            }
        }

        return null;
    }

    private static CaptureException Damaged(string how) => new($"it is damaged ({how})");

    private void ReadSection()
    {
        var start = _bytes.Take(8).Span;
        _bytes.IsBigEndian = start.U32(4) switch
        {
            0x1A2B3C4D => true,
            0x4D3C2B1A => false,
            _ => throw Damaged("a section has no byte-order mark"),
        };
        var body = ReadBody(_bytes.U32(start, 0), taken: 12).Span;
        if (body.Length < 12 || _bytes.U16(body, 0) != 1)
            throw new CaptureException("it has a section that is not pcapng version 1");
        _interfaces.Clear();
    }

    private ReadOnlyMemory<byte> ReadBody(uint length, int taken)
    {
        if (length < taken + 4 || length > MaxBlockSize || length % 4 != 0)
            throw Damaged($"a block claims {length} bytes");

        var rest = _bytes.Take((int)length - taken);
        return _bytes.U32(rest.Span, rest.Length - 4) == length ? rest[..^4] : throw Damaged("a block's two lengths differ");
    }

    private void ReadInterface(ReadOnlySpan<byte> body)
    {
        if (body.Length < 8)
            throw Damaged("an interface block is too short");
        if (_interfaces.Count == MaxInterfaces)
            throw Damaged($"a section has over {MaxInterfaces} interfaces");

        var described = new Interface((LinkType)_bytes.U16(body, 0), _bytes.U32(body, 4), new() { Interface = _interfaces.Count });
        for (var at = 8; at + 4 <= body.Length;)
        {
            var code = _bytes.U16(body, at);
            var length = _bytes.U16(body, at + 2);
            if (code == 0 || at + 4 + length > body.Length)
                break;
            described = WithOption(described, code, body.Slice(at + 4, length));
            at += 4 + ((length + 3) & ~3);
        }

        _interfaces.Add(described);
    }

    /// <summary>if_name, if_tsresol and if_tsoffset.</summary>
    private Interface WithOption(Interface described, ushort code, ReadOnlySpan<byte> value) => (code, value.Length) switch
    {
        (2, > 0 and <= MaxNameLength) =>
            described with { CapturePoint = described.CapturePoint with { Name = Encoding.UTF8.GetString(value).TrimEnd('\0') } },
        (9, 1) => described with { UnitsPerSecond = UnitsPerSecond(value[0]) },
        (14, 8) => described with { OffsetSeconds = (long)_bytes.U64(value, 0) },
        _ => described,
    };

    /// <summary>A power of ten, or of two if the top bit is set. Units finer than any clock's are clamped, so as not to overflow.</summary>
    private static Int128 UnitsPerSecond(byte resolution) => resolution >= 0x80
        ? Int128.One << Math.Min(resolution & 0x7F, 100)
        : Enumerable.Repeat((Int128)10, Math.Min((int)resolution, 30)).Aggregate(Int128.One, (power, ten) => power * ten);

    private Frame ReadPacket(ReadOnlyMemory<byte> block, uint type)
    {
        const int FixedSize = 20;
        var body = block.Span;
        if (body.Length < FixedSize || _bytes.U32(body, 12) > body.Length - FixedSize)
            throw Damaged("a packet is longer than its block");

        var on = InterfaceOf(type == ObsoletePacketBlock ? _bytes.U16(body, 0) : _bytes.U32(body, 0));
        var units = ((Int128)_bytes.U32(body, 4) << 32) | _bytes.U32(body, 8);
        var time = Frame.TimeOf((units * TimeSpan.TicksPerSecond / on.UnitsPerSecond) + (on.OffsetSeconds * TimeSpan.TicksPerSecond));
        var captured = _bytes.U32(body, 12);
        var original = _bytes.U32(body, 16);
        return new(++Frames, time, on.LinkType, on.CapturePoint, block.Slice(FixedSize, (int)captured), captured < original);
    }

    private Frame ReadSimplePacket(ReadOnlyMemory<byte> block)
    {
        if (block.Length < 4)
            throw Damaged("a packet block is too short");

        var on = InterfaceOf(0);
        var original = _bytes.U32(block.Span, 0);
        var captured = Math.Min(Math.Min(original, on.SnapLength == 0 ? original : on.SnapLength), block.Length - 4);
        return new(++Frames, null, on.LinkType, on.CapturePoint, block.Slice(4, (int)captured), captured < original);
    }

    private Interface InterfaceOf(uint id) =>
        id < _interfaces.Count ? _interfaces[(int)id] : throw Damaged($"a packet is on interface {id}, which no block describes");

    private sealed record Interface(LinkType LinkType, uint SnapLength, CapturePoint CapturePoint)
    {
        public Int128 UnitsPerSecond { get; init; } = 1_000_000;

        public Int128 OffsetSeconds { get; init; }
    }
}
