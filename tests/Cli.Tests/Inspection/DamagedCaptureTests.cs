using System.Text;
using Pawl.Cli.Tests.Configuration;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class DamagedCaptureTests
{
    private static readonly byte[] First = Frames.Ip(Extended(1));
    private static readonly byte[] Second = Frames.Ip(Extended(2));
    private static readonly byte[] OneInPcapng = [.. Little.Section(), .. Little.Interface(Raw), .. Little.Packet(First)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_capture_cut_anywhere_in_a_frame_gives_the_packets_before_it_and_a_warning(bool pcapng)
    {
        var (whole, next) = pcapng ? (OneInPcapng, Little.Packet(Second)) : (Pcap(Raw, First), Little.Record(Second));

        for (var length = 1; length < next.Length; length++)
            (await Inspected.Json([.. whole, .. next[..length]])).Gives("ok", "capture: warning: it is truncated after frame 1");
    }

    [Fact]
    public async Task A_record_that_claims_gigabytes_ends_the_reading_with_a_warning()
    {
        byte[] huge = [0xF0, 0xFF, 0xFF, 0x7F];

        (await Inspected.Json([.. Pcap(Raw, First), .. Little.Record(Second).With(8, huge)])).Gives("ok", "frame claims 2147483632 bytes");
        (await Inspected.Json([.. OneInPcapng, .. Little.Packet(Second).With(4, huge)])).Gives("ok", "block claims 2147483632 bytes");
    }

    [Theory]
    [InlineData(8, "a packet is on interface 200, which no block describes")]
    [InlineData(20, "a packet is longer than its block")]
    [InlineData(136, "a block's two lengths differ")]
    public async Task Damage_to_a_pcapng_block_is_named(int at, string cause) =>
        (await Inspected.Json([.. OneInPcapng, .. Little.Packet(Second).With(at, 200)])).Gives("ok", cause);

    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    public async Task A_packet_cut_by_the_snap_length_is_blamed_on_the_capture(int snap)
    {
        var run = await Inspected.Json([.. Little.Header(Raw), .. Little.Record(First, snap: snap)]);

        Assert.Contains($"snap length cut this packet at {snap - 20} of 88 bytes", run.Gives("malformed").Hint());
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("\n", "it is neither pcap nor pcapng")]
    [InlineData("12:00:00.000000 IP 192.0.2.1 > 224.0.0.5: OSPFv2, Hello, length 48\n", "it is neither pcap nor pcapng")]
    [InlineData("\n\r\r\nand then some text", "no byte-order mark")]
    [InlineData("\u00d4\u00c3\u00b2\u00a1\u0002", "it is truncated")]
    [InlineData("\u001f\u008b and no gzip", "gzip stream is truncated or damaged")]
    public async Task What_is_no_capture_is_a_failure_with_its_cause_and_no_output(string bytes, string cause)
    {
        var run = await Inspected.Json(Encoding.Latin1.GetBytes(bytes));

        Assert.Equal((1, ""), (run.Status, run.Out));
        Assert.StartsWith("pawl: cannot read capture: ", run.Error);
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("missing.pcap", "there is no such file")]
    [InlineData("", "it is a folder")]
    public async Task A_path_that_is_no_file_is_a_failure(string name, string cause)
    {
        using var workspace = new Workspace();

        var (status, output, error) = await Workspace.Run("inspect", workspace.PathOf(name));

        Assert.Equal((1, ""), (status, output));
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Random_damage_gives_a_whole_array_or_a_message_and_never_an_exception(bool pcapng)
    {
        var update = Cryptographic(body: OfEachType[3]);
        byte[][] frames =
        [
            First, .. OfEachType.Select(body => Frames.Ip(Plain(body))), Frames.Fragment(update, ..64), Frames.Fragment(update, 64..),
        ];
        var sound = pcapng
            ? [.. Little.Section(), .. Little.Interface(Raw, "eth0", 6, 0), .. frames.SelectMany(frame => Little.Packet(frame))]
            : Pcap(Raw, frames);
        var random = new Random(Seed: 89);

        for (var round = 0; round < 500; round++)
        {
            var capture = sound;
            for (var count = random.Next(1, 12); count > 0; count--)
                capture = capture.With(random.Next(capture.Length), (byte)random.Next(256));

            var (json, text) = (await Inspected.Json(capture), await Inspected.Text(capture, KeyFile, "--verbose"));

            Assert.Equal((json.Status, json.Error), (text.Status, text.Error));
            Assert.True(json.Status == 0 ? json.Rows.Length <= frames.Length : json.Error != "", $"round {round}");
        }
    }
}
