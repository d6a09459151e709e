using System.IO.Compression;
using System.Text;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>The parts of pcap and pcapng files, in one byte order.</summary>
internal sealed class CaptureWriter(bool bigEndian = false)
{
    public const int Ethernet = 1;
    public const int Raw = 101;
    public const int Cooked = 113;
    public const int Cooked2 = 276;

    /// <summary>2027-01-01T00:00:00Z.</summary>
    public const long Start = 1_798_761_600;

    public static readonly CaptureWriter Little = new();

    /// <summary>A pcap file with a frame each second.</summary>
    public static byte[] Pcap(int linkType, params IEnumerable<byte[]> frames) =>
        [.. Little.Header(linkType), .. frames.SelectMany((frame, second) => Little.Record(frame, second))];

    /// <summary>The same, of OSPF packets from one address.</summary>
    public static byte[] Of(params IEnumerable<byte[]> packets) => Pcap(Raw, packets.Select(packet => Frames.Ip(packet)));

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, level))
            gzip.Write(bytes);
        return zipped.ToArray();
    }

    public byte[] Header(int linkType, bool nanoseconds = false) =>
        [.. U32(nanoseconds ? 0xA1B23C4D : 0xA1B2C3D4), .. U16(2), .. U16(4), .. new byte[8], .. U32(262144), .. U32(linkType)];

    public byte[] Record(byte[] frame, long second = 0, long fraction = 0, int? snap = null) =>
        [.. U32(Start + second), .. U32(fraction), .. U32(snap ?? frame.Length), .. U32(frame.Length), .. frame[..(snap ?? frame.Length)]];

    public byte[] Section() => Block(0x0A0D0D0A, [.. U32(0x1A2B3C4D), .. U16(1), .. U16(0), .. U64(-1)]);

    public byte[] Interface(int linkType, string? name = null, byte? resolution = null, long? offset = null) => Block(1,
    [
        .. U16(linkType), 0, 0, .. U32(0),
        .. Option(2, name is null ? null : Encoding.UTF8.GetBytes(name)),
        .. Option(9, resolution is { } exponent ? [exponent] : null),
        .. Option(14, offset is { } seconds ? U64(seconds) : null),
    ]);

    public byte[] Packet(byte[] frame, int on = 0, long time = Start * 1_000_000) => Block(6, [.. U32(on), .. Timed(frame, time)]);

    public byte[] ObsoletePacket(byte[] frame) => Block(2, [.. U16(0), .. U16(3), .. Timed(frame, Start * 1_000_000)]);

    public byte[] SimplePacket(byte[] frame) => Block(3, [.. U32(frame.Length), .. frame]);

    public byte[] Block(long type, byte[] body)
    {
        var length = U32(12 + Padded(body).Length);
        return [.. U32(type), .. length, .. Padded(body), .. length];
    }

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    private byte[] Timed(byte[] frame, long time) =>
        [.. U32(time >> 32), .. U32(time), .. U32(frame.Length), .. U32(frame.Length), .. frame];

    private byte[] Option(int code, byte[]? value) => value is null ? [] : [.. U16(code), .. U16(value.Length), .. Padded(value)];

    private byte[] U16(long value) => Number(value, 2);

    private byte[] U32(long value) => Number(value, 4);

    private byte[] U64(long value) => Number(value, 8);

    private byte[] Number(long value, int size) =>
        [.. Enumerable.Range(0, size).Select(at => (byte)(value >> (8 * (bigEndian ? size - 1 - at : at))))];
}
