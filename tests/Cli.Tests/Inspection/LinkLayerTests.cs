using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class LinkLayerTests
{
    private static readonly byte[] Ip = Frames.Ip(Extended());

    private static readonly Dictionary<string, (int LinkType, byte[] Frame)> Framings = new()
    {
        ["Ethernet"] = (Ethernet, Frames.Ethernet(Ip)),
        ["Ethernet with its frame check sequence"] = (0x2400_0000 | Ethernet, Frames.Ethernet([.. Ip, 1, 2, 3, 4])),
        ["802.1Q"] = (Ethernet, Frames.Ethernet(Ip, tags: (0x8100, 10))),
        ["802.1ad"] = (Ethernet, Frames.Ethernet(Ip, tags: [(0x88A8, 10), (0x8100, 20)])),
        ["stacked tags before 802.1ad"] = (Ethernet, Frames.Ethernet(Ip, tags: [(0x9100, 10), (0x8100, 20)])),
        ["Linux cooked v1"] = (Cooked, Frames.Cooked(Ip)),
        ["Linux cooked v1 with a tag"] = (Cooked, Frames.Cooked([0, 10, 8, 0, .. Ip]).With(14, 0x81, 0)),
        ["Linux cooked v2"] = (Cooked2, Frames.Cooked2(Ip)),
        ["raw IP"] = (Raw, Ip),
        ["raw IP by Linux's old number"] = (12, Ip),
        ["raw IP by OpenBSD's old number"] = (14, Ip),
        ["IPv4"] = (228, Ip),
        ["BSD loopback, little-endian"] = (0, [2, 0, 0, 0, .. Ip]),
        ["BSD loopback, big-endian"] = (0, [0, 0, 0, 2, .. Ip]),
        ["OpenBSD loopback"] = (108, [0, 0, 0, 2, .. Ip]),
    };

    public static TheoryData<string> Names => [.. Framings.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_packet_verifies_behind_each_link_header(string name)
    {
        var run = await Inspected.Json(Pcap(Framings[name].LinkType, Framings[name].Frame));

        Assert.Equal("192.0.2.1", run.Gives("ok").Column("source"));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_frame_that_ends_before_its_packet_does_is_skipped_or_malformed(string name)
    {
        var (linkType, frame) = Framings[name];

        var run = await Inspected.Json(Pcap(linkType, Enumerable.Range(0, frame.Length - 4).Select(length => frame[..length])));

        Assert.Equal(["malformed"], run.Column("verdict").Split(' ').Distinct());
    }

    [Fact]
    public async Task Other_traffic_is_passed_over_and_keeps_its_frame_numbers()
    {
        var run = await Inspected.Json(Pcap(
            Ethernet,
            Frames.Ethernet(Ip, etherType: 0x0806),
            Frames.Ethernet(Frames.Ip(Extended(), protocol: 17)),
            Frames.Ethernet(Ip),
            Frames.Ethernet(Ip, etherType: 0x86DD),
            Frames.Ethernet(Frames.Ip(Plain().With(0, 3))),
            Frames.Ethernet(Frames.Ip(Extended(2)))));

        Assert.Equal("3 6", run.Gives("ok ok").Column("frame"));
    }

    [Fact]
    public async Task Padding_after_the_ip_packet_never_stands_in_for_a_missing_digest() =>
        (await Inspected.Json(Pcap(Ethernet, Frames.Ethernet(Ip.With(3, (byte)(Ip.Length - 4)))))).Gives("malformed");

    [Fact]
    public async Task An_unknown_link_type_is_a_warning_and_a_failure_if_there_is_no_other()
    {
        const string Warning = "frames of link type 105 were skipped (1)";
        byte[] mixed =
            [.. Little.Section(), .. Little.Interface(105), .. Little.Interface(Raw), .. Little.Packet(Ip), .. Little.Packet(Ip, on: 1)];

        (await Inspected.Json(mixed)).Gives("ok", Warning);
        var alone = await Inspected.Json(Pcap(105, Ip));
        Assert.Equal(1, alone.Status);
        Assert.Contains(Warning, alone.Error);
    }
}
