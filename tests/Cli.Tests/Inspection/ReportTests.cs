using System.Text.Json.Nodes;
using Pawl.Protocol.Packets;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class ReportTests
{
    private static readonly byte[] Example = Of(Extended(1), Extended(2, key: KeyOf(SecretText + "\n")), Extended(1));

    private static string Manual => File.ReadAllText(Repository.PathOf("docs/inspect.md")).ReplaceLineEndings("\n");

    [Fact]
    public async Task Rows_have_the_names_that_scripts_rely_on()
    {
        var run = await Inspected.Json(Of(OfEachType.Select(body => Extended(body: body))));

        Assert.Equal("hello database-description link-state-request link-state-update link-state-ack", run.Column("type"));
        Assert.Equal([1, 2, 3, 4, 5], run.Rows.Select(row => (int)row["frame"]!));
        Assert.All(run.Rows, row => Assert.Equal(
            ("192.0.2.1", "10.255.0.1", "ok", false),
            ((string?)row["source"], (string?)row["router-id"], (string?)row["verdict"], row.AsObject().ContainsKey("hint"))));
    }

    [Fact]
    public async Task A_packet_without_a_header_still_has_every_name()
    {
        var row = (await Inspected.Json(Of([[2, 1]]))).Gives("malformed").Rows[0].AsObject();

        Assert.All(["frame", "source", "router-id", "type", "verdict", "hint"], name => Assert.True(row.ContainsKey(name), name));
    }

    [Fact]
    public async Task The_table_is_the_one_in_the_manual() => Assert.Equal(
        Manual.Split("$ pawl inspect ospf.pcap --config router.yaml\n")[1].Split("```")[0], (await Inspected.Text(Example)).Out);

    [Fact]
    public async Task The_json_row_is_the_one_in_the_manual() => Assert.Equal(
        JsonNode.Parse(Manual.Split("```json")[1].Split("```")[0])!.ToJsonString(), (await Inspected.Json(Example)).Rows[0].ToJsonString());

    [Theory]
    [InlineData("designated 192.0.2.2, backup 192.0.2.3, neighbors 10.255.0.2")]
    [InlineData("mtu 1500, options 0x02, bits more, sequence 99")]
    [InlineData("area-border, transit 192.0.2.2 (192.0.2.1) cost 10, stub 10.1.0.0/24 cost 5")]
    [InlineData("10.3.0.0/24, type 2, metric 20, via 192.0.2.9, tag 77")]
    public async Task Verbose_decodes_packets_and_lsas(string line)
    {
        var capture = Of(OfEachType.Select(Plain));

        Assert.Contains($" {line}\n", (await Inspected.Text(capture, null, "-v")).Out);
        Assert.DoesNotContain(line, (await Inspected.Text(capture, null)).Out);
    }

    [Fact]
    public async Task A_damaged_lsa_is_shown_although_its_packet_is_ok()
    {
        var bytes = new byte[Lsas[2].Length];
        Lsas[2].Write(bytes);
        var capture = Of(Extended(body: new LinkStateUpdate([Lsas[0], new(bytes.With(27, 31))])));

        var lsas = (await Inspected.Json(capture)).Gives("ok").Rows[0]["lsas"]!.AsArray();

        Assert.Equal(["ok", "bad-lsa-checksum"], lsas.Select(lsa => (string?)lsa!["verdict"]));
        Assert.Matches("summary 10.2.0.0 from 10.255.0.1.*: bad-lsa-checksum", (await Inspected.Text(capture)).Out);
    }

    [Fact]
    public async Task The_name_of_an_interface_cannot_steer_the_terminal()
    {
        byte[] capture = [.. Little.Section(), .. Little.Interface(Raw, "eth\e[2J"), .. Little.Packet(Frames.Ip(Plain()))];

        var run = await Inspected.Text(capture, null, "-v");

        Assert.Contains("on eth", run.Out);
        Assert.DoesNotContain('\e', run.Out);
    }
}
