using Pawl.Cli.Inspection.Captures;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class IpTests
{
    private static readonly byte[] Update = Extended(1, body: OfEachType[3]);
    private static readonly byte[][] Pieces =
        [Frames.Fragment(Update, ..16), Frames.Fragment(Update, 16..96), Frames.Fragment(Update, 96..)];

    [Theory]
    [InlineData(4)]
    [InlineData(40)]
    public async Task Options_are_passed_over(int length) =>
        (await Inspected.Json(Pcap(Raw, Frames.Ip(Extended(), options: [0x94, 4, .. new byte[length - 2]])))).Gives("ok");

    [Fact]
    public async Task The_flag_that_forbids_fragments_makes_none() =>
        (await Inspected.Json(Pcap(Raw, Frames.Ip(Extended()).With(6, 0x40)))).Gives("ok");

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(2, 1, 0)]
    [InlineData(0, 2, 1)]
    [InlineData(1, 1, 0, 0, 2)]
    public async Task Fragments_in_any_order_and_repeated_make_one_packet_at_the_frame_that_completes_it(params int[] order)
    {
        var run = await Inspected.Json(Pcap(Raw, order.Select(piece => Pieces[piece])));

        Assert.Equal($"{order.Length}", run.Gives("ok").Column("frame"));
    }

    [Fact]
    public async Task Fragments_of_two_packets_may_interleave()
    {
        var next = Extended(2, body: OfEachType[3]);

        var run = await Inspected.Json(Pcap(Raw, [Frames.Fragment(next, ..96, id: 2), .. Pieces, Frames.Fragment(next, 96.., id: 2)]));

        Assert.Equal("1 2", run.Gives("ok ok").Column("sequence"));
    }

    [Fact]
    public async Task Fragments_seen_on_two_interfaces_come_together_on_each() =>
        (await Inspected.Json(Pcap(Cooked2, Pieces.SelectMany(ip => new[] { Frames.Cooked2(ip, 2), Frames.Cooked2(ip, 3) }))))
            .Gives("ok ok");

    [Fact]
    public async Task A_missing_fragment_is_a_warning() =>
        (await Inspected.Json(Pcap(Raw, Frames.Ip(Extended()), Pieces[0], Pieces[2]))).Gives("ok", "skipped (1, from frame 2 on)");

    [Fact]
    public async Task Overlapping_fragments_make_no_packet() =>
        (await Inspected.Json(Pcap(Raw, Pieces[0], Frames.Fragment(Update, 8..88), Pieces[2]))).Gives("", "overlaps another");

    [Theory]
    [InlineData(30, "ok", null)]
    [InlineData(31, "", "from frame 1 on")]
    public async Task Fragments_wait_thirty_seconds(int second, string verdicts, string? warning) =>
        (await Inspected.Json([.. Pcap(Raw, Pieces[..2]), .. Little.Record(Pieces[2], second)])).Gives(verdicts, warning);

    [Fact]
    public async Task Unfinished_packets_are_bounded_and_the_oldest_is_given_up()
    {
        var crowd = Enumerable.Range(2, Reassembly.MaxPending).Select(id => Frames.Fragment(Update, ..16, id));
        byte[][] frames = [Pieces[0], .. crowd, Pieces[1], Pieces[2]];

        (await Inspected.Json([.. Little.Header(Raw), .. frames.SelectMany(frame => Little.Record(frame))])).Gives("", "from frame 1 on");
    }
}
