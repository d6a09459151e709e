using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class ReplayTests
{
    private static readonly byte[] Ip = Frames.Ip(Extended());

    [Fact]
    public async Task Under_extended_a_number_must_exceed_the_last_of_its_type_and_the_hint_names_that_frame()
    {
        var run = await Inspected.Json(Of(Extended(10), Extended(9, body: OfEachType[4]), Extended(10), Extended(8), Extended(11)));

        Assert.Equal("Sequence number 5:8 is not above 5:10 of frame 1, the sender's last hello.", run.Hint(3));
        run.Gives("ok ok replayed replayed ok");
    }

    [Fact]
    public async Task An_older_boot_count_is_a_replay_with_both_remedies_until_the_secret_is_new()
    {
        var keys = KeyFile.Replace("]", ", {id: 8, algorithm: hmac-sha-256, secret: another}]");
        var afterLoss = Extended(1, boot: 1, key: KeyOf("another", id: 8));

        var run = await Inspected.Json(Of(Extended(1), Extended(99, boot: 4, body: OfEachType[4]), afterLoss, Extended(1)), keys);

        Assert.Contains("new secret, or run `pawl clear replay`", run.Gives("ok replayed ok replayed").Hint(1));
    }

    [Fact]
    public async Task A_forged_packet_with_a_huge_number_moves_no_mark()
    {
        var forger = KeyOf("a guess");

        (await Inspected.Json(Of(Extended(1), Extended(9, boot: 99, key: forger), Extended(2)))).Gives("ok bad-digest ok");
        (await Inspected.Json(Of(Cryptographic(1), Cryptographic(99, key: forger), Cryptographic(2)))).Gives("ok bad-digest ok");
    }

    [Fact]
    public async Task Each_sender_has_its_own_numbers_and_cannot_borrow_another_address()
    {
        var other = Extended(1, sender: Sender with { Address = Address("192.0.2.2") });

        var run = await Inspected.Json(Pcap(Raw, Ip, Frames.Ip(other, "192.0.2.2"), Frames.Ip(Extended(2), "192.0.2.2")));

        run.Gives("ok ok bad-digest");
    }

    [Fact]
    public async Task Under_cryptographic_a_number_may_repeat_unless_the_sequence_is_strict()
    {
        var capture = Of(Cryptographic(5), Cryptographic(5), Cryptographic(4, OfEachType[4]));

        (await Inspected.Json(capture)).Gives("ok ok replayed");
        (await Inspected.Json(capture, KeyFile, "--strict-sequence")).Gives("ok replayed replayed");
    }

    [Fact]
    public async Task After_the_dead_interval_of_its_hellos_cryptographic_forgets_a_sender_and_extended_does_not()
    {
        var quick = Hello with { DeadInterval = 4 };
        byte[] After(int seconds, byte[] first, byte[] next) => [.. Of(first), .. Little.Record(Frames.Ip(next), seconds)];

        (await Inspected.Json(After(3, Cryptographic(5, quick), Cryptographic(4)))).Gives("ok replayed");
        (await Inspected.Json(After(9999, Extended(5, body: quick), Extended(4)))).Gives("ok replayed");
        var forgotten = await Inspected.Json(After(4, Cryptographic(5, quick), Cryptographic(4)));
        Assert.Contains("only `mode: extended` refuses", forgotten.Gives("ok ok").Hint(1));
    }

    [Fact]
    public async Task Without_keys_a_repeated_number_is_only_a_hint()
    {
        var run = await Inspected.Json(Pcap(Raw, Ip, Ip), keys: null);

        Assert.Null(run.Gives("unverified unverified").Hint(0));
        Assert.Contains("not above 5:1 of frame 1", run.Hint(1));
    }

    [Fact]
    public async Task One_packet_on_two_interfaces_of_the_any_device_is_no_replay_until_it_returns_to_one()
    {
        var run = await Inspected.Json(Pcap(Cooked2, Frames.Cooked2(Ip, 2), Frames.Cooked2(Ip, 3, Frames.Outgoing), Frames.Cooked2(Ip, 2)));

        Assert.Equal("2 3 2", run.Gives("ok ok replayed").Column("ifindex"));
    }

    [Fact]
    public async Task Cooked_v1_tells_only_sent_from_received_and_says_so_at_a_replay()
    {
        var run = await Inspected.Json(
            Pcap(Cooked, Frames.Cooked(Ip, Frames.Outgoing), Frames.Cooked(Ip), Frames.Cooked(Ip, Frames.ToHost)));

        Assert.Contains("tcpdump -y LINUX_SLL2", run.Gives("ok ok replayed").Hint(2));
    }

    [Fact]
    public async Task Each_pcapng_interface_is_a_link_of_its_own()
    {
        byte[] start = [.. Little.Section(), .. Little.Interface(Raw), .. Little.Interface(Raw)];

        var run = await Inspected.Json([.. start, .. Little.Packet(Ip, on: 0), .. Little.Packet(Ip, on: 1), .. Little.Packet(Ip, on: 1)]);

        run.Gives("ok ok replayed");
    }

    [Fact]
    public async Task Each_vlan_is_a_link_of_its_own_whatever_the_priority()
    {
        int[] tags = [10, 20, 0xC000 | 10];

        (await Inspected.Json(Pcap(Ethernet, tags.Select(tag => Frames.Ethernet(Ip, tags: (0x8100, tag)))))).Gives("ok ok replayed");
    }

    [Fact]
    public async Task A_tag_that_holds_only_a_priority_makes_no_other_link() =>
        (await Inspected.Json(Pcap(Ethernet, Frames.Ethernet(Ip), Frames.Ethernet(Ip, tags: (0x8100, 0xC000))))).Gives("ok replayed");
}
