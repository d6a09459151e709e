using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class FileFormatTests
{
    private static readonly byte[] First = Frames.Ip(Extended(1));
    private static readonly byte[] Second = Frames.Ip(Extended(2));

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Pcap_is_read_in_either_byte_order_and_resolution(bool bigEndian, bool nanoseconds)
    {
        var file = new CaptureWriter(bigEndian);
        var quarter = nanoseconds ? 250_000_000 : 250_000;

        var run = await Inspected.Json([.. file.Header(Raw, nanoseconds), .. file.Record(First), .. file.Record(Second, 1, quarter)]);

        Assert.Equal("2027-01-01T00:00:00Z 2027-01-01T00:00:01.25Z", run.Gives("ok ok").Column("time"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Pcapng_is_read_in_either_byte_order_with_each_kind_of_packet_block(bool bigEndian)
    {
        var file = new CaptureWriter(bigEndian);

        var run = await Inspected.Json(
        [
            .. file.Section(), .. file.Interface(Raw, "eth0"), .. file.Packet(First), .. file.Block(0x1234, [1, 2, 3]),
            .. file.SimplePacket(Second), .. file.ObsoletePacket(Frames.Ip(Extended(3))),
        ]);

        Assert.Equal("1 2 3", run.Gives("ok ok ok").Column("frame"));
        Assert.Equal("2027-01-01T00:00:00Z - 2027-01-01T00:00:00Z", run.Column("time"));
        Assert.Equal("eth0 eth0 eth0", run.Column("interface"));
    }

    [Fact]
    public async Task Each_pcapng_section_has_its_own_byte_order_and_interfaces()
    {
        var big = new CaptureWriter(bigEndian: true);

        var run = await Inspected.Json(
        [
            .. Little.Section(), .. Little.Interface(Raw), .. Little.Packet(First),
            .. big.Section(), .. big.Interface(Ethernet), .. big.Packet(Frames.Ethernet(Second)),
        ]);

        Assert.Equal("1 2", run.Gives("ok ok").Column("frame"));
    }

    [Theory]
    [InlineData(9, 0, (Start * 1_000_000_000) + 500_000_000, "2027-01-01T00:00:00.5Z")]
    [InlineData(0x80 | 10, 0, (Start * 1024) + 512, "2027-01-01T00:00:00.5Z")]
    [InlineData(3, Start, 500, "2027-01-01T00:00:00.5Z")]
    [InlineData(0, 0, long.MaxValue, "-")]
    public async Task Pcapng_times_follow_the_resolution_and_offset_of_their_interface(
        byte resolution, long offset, long time, string shown)
    {
        byte[] described = Little.Interface(Raw, null, resolution, offset);

        var run = await Inspected.Json([.. Little.Section(), .. described, .. Little.Packet(First, time: time)]);

        Assert.Equal(shown, run.Gives("ok").Column("time"));
    }

    [Fact]
    public async Task Gzip_is_known_by_its_content_and_may_have_several_members()
    {
        (await Inspected.Json(Gzip([.. Little.Section(), .. Little.Interface(Raw), .. Little.Packet(First)]))).Gives("ok");
        (await Inspected.Json([.. Gzip(Pcap(Raw, First)), .. Gzip(Little.Record(Second))])).Gives("ok ok");
    }

    [Fact]
    public async Task A_capture_without_frames_is_an_empty_array()
    {
        (await Inspected.Json(Pcap(Raw))).Gives("");
        Assert.Equal(new(0, "0 OSPFv2 packets in 0 frames.\n", ""), await Inspected.Text(Little.Section()));
    }

    [Fact]
    public async Task A_large_capture_shows_progress_on_standard_error_only()
    {
        var other = Little.Record(Frames.Ip(new byte[65_000], protocol: 17));
        using var capture = new MemoryStream();
        capture.Write(Pcap(Raw, First));
        while (capture.Length < 17 << 20)
            capture.Write(other);
        capture.Write(Little.Record(Second));

        (await Inspected.Json(capture.ToArray())).Gives("ok ok", "pawl: read 16 MiB, 259 frames (94%)\n");
    }
}
