using System.Security.Cryptography;
using System.Text;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Frames;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>The files in Recorded hold packets that two BIRDs, and two FRRs, sent each other under key 7.</summary>
public class Ospfv3Tests
{
    public const string Bird = "tests/Cli.Tests/Inspection/Recorded/bird-2.0.12.pcap";
    public const string Frr = "tests/Cli.Tests/Inspection/Recorded/frr-8.4.4.pcap";

    private static readonly LinkStateAck Ack = new([]);

    [Fact]
    public async Task The_packets_of_bird_verify_under_each_hmac_and_in_both_families()
    {
        int[] sizes = [1, 256, 384, 512];
        var chains = sizes.Select(size => $"sha{size}: [{{id: 7, algorithm: hmac-sha-{size}, secret: {SecretText}}}]");

        var run = await Inspected.Json(Recorded(Bird), $"key-chains: {{{string.Join(", ", chains)}}}");

        Assert.Equal(["ok"], Distinct(run, "verdict"));
        Assert.Equal(["-", "hmac-sha-1", "hmac-sha-256", "hmac-sha-384", "hmac-sha-512"], Distinct(run, "algorithm"));
        Assert.Equal(["ospfv3", "ospfv3-ipv4"], Distinct(run, "protocol"));
        Assert.Equal(["none", "trailer"], Distinct(run, "mode"));
        Assert.Equal(5, Distinct(run, "type").Length);
        var text = (await Inspected.Text(Recorded(Bird), null, "--verbose")).Out;
        Assert.Contains("10.9.2.0/24, type 2, metric 10000", text);
        Assert.Contains("2001:db8:e1::/48, type 2, metric 10000, tag 77", text);
    }

    [Fact]
    public async Task The_digests_of_frr_are_refused_and_named_and_its_checksums_hold()
    {
        var rows = (await Inspected.Json(Recorded(Frr))).Rows.ToLookup(row => (string?)row["algorithm"]);

        Assert.Equal(["ok"], rows[null].Select(row => (string?)row["verdict"]).Distinct());
        Assert.Matches("bad-digest.*FRR before 9.1", Assert.Single(rows["hmac-sha-256"]).ToJsonString());
        Assert.Matches("bad-digest.*has no MD5", Assert.Single(rows["md5"]).ToJsonString());
    }

    [Fact]
    public async Task Ipv6_is_found_behind_each_link_header_and_no_cut_frame_passes()
    {
        var ip = Ipv6(Options(V3()), next: 0);
        (int LinkType, byte[] Frame)[] framings =
        [
            (CaptureWriter.Ethernet, Frames.Ethernet([.. ip, 1, 2, 3, 4], 0x86DD, (0x8100, 10))),
            (CaptureWriter.Cooked, Frames.Cooked(ip).With(14, 0x86, 0xDD)),
            (CaptureWriter.Cooked2, Frames.Cooked2(ip).With(0, 0x86, 0xDD)),
            (Raw, ip), (12, ip), (14, ip), (229, ip), (0, [28, 0, 0, 0, .. ip]), (0, [30, 0, 0, 0, .. ip]), (108, [0, 0, 0, 24, .. ip]),
        ];

        foreach (var (linkType, frame) in framings)
        {
            var run = await Inspected.Json(Pcap(linkType, [frame, .. Enumerable.Range(0, frame.Length - 4).Select(cut => frame[..cut])]));
            Assert.Matches("^ok( malformed)+$", run.Column("verdict"));
            Assert.Equal(["fe80::1"], Distinct(run, "source"));
        }
    }

    [Fact]
    public async Task Extension_headers_are_followed_before_and_after_reassembly()
    {
        var inner = Options(V3(2));

        var run = await Inspected.Json(Pcap(
            Raw,
            Ipv6(Options(Options(V3(1)), next: 60), next: 0),
            Ipv6Fragment(inner, 48.., next: 60), Ipv6Fragment(V3(9), ..48, id: 2), Ipv6Fragment(inner, ..48, next: 60),
            Ipv6Fragment(V3(3), .., id: 3),
            Ipv6(Routed(V3(null), last: "ff02::5"), next: 43, destination: "2001:db8::9"),
            Ipv6(Options(V3(4), next: 17), next: 0), Ipv6Fragment(V3(4), ..48, next: 17, id: 4)));

        Assert.Equal("1 4 5 6", run.Gives("ok ok ok ok", "fragmented packets were skipped (1, from frame 3 on)").Column("frame"));
    }

    [Fact]
    public async Task Ipsec_is_named_and_never_called_ok()
    {
        var capture = Pcap(
            Raw, Ipv6(Ah(V3(null)), next: 51), Ipv6(new byte[64], next: 50), Ipv6(new byte[64], next: 50, source: "2001:db8::1"));

        var run = (await Inspected.Json(capture)).Gives("unverified", "IPsec ESP from link-local addresses were skipped (1)");

        Assert.Contains("IPsec AH", run.Hint());
        Assert.Equal("ah", run.Column("ipsec"));
        Assert.DoesNotContain("--config", (await Inspected.Text(capture)).Out);
    }

    [Fact]
    public async Task The_checksum_covers_both_addresses_and_the_digest_the_source_and_an_lls_block()
    {
        byte[] lls = [0, 0, 0, 3, 0, 1, 0, 4, 0, 0, 0, 1];
        var hello = V3(body: Packets.Hello with { Options = OspfOptions.LinkLocalSignaling });
        byte[] signed = [.. hello[..^48], .. lls, .. hello[^48..^32]];
        byte[] apad = [.. IpAddress.Parse("fe80::1").ToBytes(), .. Convert.FromHexString("878FE1F3878FE1F3878FE1F3878FE1F3")];
        byte[] key = [.. Encoding.ASCII.GetBytes(SecretText), 0, 1];
        byte[] withLls = [.. signed, .. HMACSHA256.HashData(key, (byte[])[.. signed, .. apad])];

        var run = await Inspected.Json(Pcap(
            Raw,
            Ipv6(V3(null)), Ipv6(V3(null), source: "fe80::2"), Ipv6(V3(null), destination: "ff02::6"),
            Ipv6(withLls), Ipv6(withLls.With(signed.Length - 17, 2)), Ipv6(V3(2), source: "fe80::2"),
            Ipv6(V3(3).With(22, 1)), Ipv6(V3(4)[..^1]), Ipv6(Plain())));

        run.Gives("ok bad-checksum bad-checksum ok bad-digest bad-digest bad-checksum malformed malformed");
        Assert.Contains("without the AT-bit", run.Hint(6));
        Assert.Contains("authentication trailer is missing", run.Hint(7));
        Assert.Equal("Its OSPF version is 2.", run.Hint(8));
    }

    [Fact]
    public async Task Numbers_are_followed_by_packet_type_and_instance_and_outlast_silence_if_the_sender_counts_boots()
    {
        static Task<Inspected> Judge(params (int Second, byte[] Packet)[] packets) =>
            Inspected.Json([.. Little.Header(Raw), .. packets.SelectMany(each => Little.Record(Ipv6(each.Packet), each.Second))]);

        var counting = await Judge((0, V3(9)), (1, V3(8, body: Ack)), (2, V3(9)), (3, V3(1, instance: 64)), (4, V3(10, 4)), (99, V3(9)));
        var restarting =
            await Judge((0, V3(9, 0)), (0, V3(10, 0, Ack)), (1, V3(1, 0)), (99, V3(2, 0)), (99, V3(3, 0, Ack)), (99, V3(2, 0)));

        counting.Gives("ok ok replayed ok replayed replayed");
        restarting.Gives("ok ok replayed ok ok replayed");
        Assert.Contains("only `mode: extended` refuses", restarting.Hint(3));
    }

    [Fact]
    public async Task The_table_widens_at_the_first_ospfv3_packet_and_gives_an_unknown_lsa_its_ls_type()
    {
        var key = new LsaKey((LsaType)(LsaTypes.OnlyV3 | 0xA021), default, Sender.RouterId);
        var unknown = Lsa.Create(key, default, LsaSequence.Initial, [1], RoutingProtocol.Ospfv3);

        var run = await Inspected.Text(Pcap(Raw, Ip(Plain()), Ipv6(V3(body: new LinkStateUpdate([unknown]), instance: 64)), Ip(Plain())));

        Assert.Equal(
            """
             FRAME  TIME (UTC)    SOURCE           ROUTER-ID        TYPE                  VERDICT        AUTHENTICATION
                 1  00:00:00.000  192.0.2.1        10.255.0.1       hello                 ok             none
             FRAME  TIME (UTC)    SOURCE                     INSTANCE         ROUTER-ID        TYPE
                 2  00:00:01.000  fe80::1                    ospfv3-ipv4/64   10.255.0.1       link-state-update
                    0xa021 0.0.0.0 from 10.255.0.1, 0x80000001, age 0: malformed-lsa
                 3  00:00:02.000  192.0.2.1                  ospfv2/0         10.255.0.1       hello

            3 OSPF packets in 3 frames: 3 ok.

            """.ReplaceLineEndings("\n"),
            string.Join('\n', run.Out.Split('\n').Select((line, at) => at < 2 ? line : line[..Math.Min(line.Length, 104)].TrimEnd())));
        Assert.Contains("ok             trailer, key 7, sequence 5:1\n", run.Out);
    }

    private static byte[] Recorded(string path) => File.ReadAllBytes(Repository.PathOf(path));

    private static string[] Distinct(Inspected run, string column) =>
        [.. run.Column(column).Split(' ').Distinct().Order(StringComparer.Ordinal)];
}
