using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Pawl.Cli.Tests.Configuration;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>Wireshark's dissector is the independent reading of each file, packet and LSA.</summary>
public class TsharkTests
{
    /// <summary>Each of tshark's fields, and its occurrences in a row of Pawl's.</summary>
    private static readonly (string Field, Func<JsonNode, IEnumerable<object?>> Values)[] Fields =
    [
        ("frame.number", At("frame")),
        ("frame.time_epoch", row => [(decimal)((DateTime)row["time"]! - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerSecond]),
        ("ip.src", At("source")),
        ("ip.dst", At("destination")),
        ("ospf.msg", Numbered<PacketType>("type")),
        ("ospf.packet_length", At("length")),
        ("ospf.srcrouter", At("router-id")),
        ("ospf.area_id", At("area")),
        ("ospf.auth.type", Numbered<AuthenticationMode>("mode")),
        ("ospf.auth.crypt.key_id", At("key-id")),
        ("ospf.auth.crypt.seq_nbr", At("sequence")),
        ("ospf.hello.network_mask", At("hello.mask")),
        ("ospf.hello.hello_interval", At("hello.hello-interval")),
        ("ospf.hello.router_dead_interval", At("hello.dead-interval")),
        ("ospf.hello.router_priority", At("hello.priority")),
        ("ospf.hello.designated_router", At("hello.designated")),
        ("ospf.hello.backup_designated_router", At("hello.backup")),
        ("ospf.hello.active_neighbor", At("hello.neighbors")),
        ("ospf.db.interface_mtu", At("description.mtu")),
        ("ospf.db.dd_sequence", At("description.sequence")),
        ("ospf.dbd", row => Find(row, "description").Select(found => Flags<DescriptionBits>(found))),
        ("ospf.v2.options", row => [.. Find(row, "hello.options"), .. Find(row, "description.options"), .. Find(row, "lsas.options")]),
        ("ospf.lsa", Numbered<LsaType>("lsas.type")),
        ("ospf.lsa.id", row => Find(row, "lsas").Where(lsa => lsa["age"] is not null && !IsOpaque(lsa)).Select(lsa => lsa["id"])),
        ("ospf.link_state_id", row => Find(row, "lsas").Where(lsa => lsa["age"] is null).Select(lsa => lsa["id"])),
        ("ospf.advrouter", At("lsas.advertiser")),
        ("ospf.lsa.seqnum", At("lsas.sequence")),
        ("ospf.lsa.age", At("lsas.age")),
        ("ospf.lsa.chksum", At("lsas.checksum")),
        ("ospf.lsa.length", At("lsas.length")),
        ("ospf.v2.router.lsa.flags", row => Bodies(row, "router").Select(body => Flags<RouterBits>(body))),
        ("ospf.lsa.router.linktype", Numbered<RouterLinkType>("lsas.details.links.type")),
        ("ospf.lsa.router.linkid", At("lsas.details.links.id")),
        ("ospf.lsa.router.linkdata", At("lsas.details.links.data")),
        ("ospf.lsa.router.metric0", At("lsas.details.links.cost")),
        ("ospf.lsa.network.netmask", row => Bodies(row, "network").Select(body => body["mask"])),
        ("ospf.lsa.network.attchrtr", At("lsas.details.attached-routers")),
        ("ospf.metric", At("lsas.details.metric")),
        ("ospf.lsa.asext.netmask", row => Bodies(row, "external", "nssa").Select(body => body["mask"])),
        ("ospf.lsa.asext.type", row => Find(row, "lsas.details.metric-type").Select(type => (object)((int)type - 1))),
        ("ospf.lsa.asext.fwdaddr", At("lsas.details.forwarding-address")),
        ("ospf.lsa.asext.extrttag", At("lsas.details.tag")),
        ("ospf.lsid_opaque_type", At("lsas.details.opaque-type")),
        ("ospf.v2.grace.period", At("lsas.details.grace-period")),
        ("ospf.v2.grace.reason", Numbered<RestartReason>("lsas.details.restart-reason")),
        ("ospf.v2.grace.ip", At("lsas.details.interface-address")),
    ];

    /// <summary>The captures of tcpdump's tests are not ours to ship; docs/inspect.md says where they come from.</summary>
    [Fact]
    public async Task Tshark_agrees_on_every_public_capture()
    {
        var folder = Repository.PathOf(Environment.GetEnvironmentVariable("PAWL_CAPTURES") ?? "../shared/captures");
        Assert.SkipUnless(Directory.Exists(folder), $"There is no {folder}. Name a folder of captures in PAWL_CAPTURES.");
        var files = Directory.GetFiles(folder, "*.pcap*");

        Assert.NotEmpty(files);
        foreach (var file in files)
            await AssertAgreement(file);
    }

    [Fact]
    public async Task Tshark_agrees_on_every_packet_type_across_link_layers_sections_and_fragments()
    {
        var big = new CaptureWriter(bigEndian: true);
        var update = Cryptographic(9, OfEachType[3], KeyOf(SecretText, Algorithm.Md5));
        using var workspace = new Workspace();

        await AssertAgreement(workspace.Write("mixed.pcapng.gz", Gzip(
        [
            .. big.Section(), .. big.Interface(Ethernet), .. big.Interface(Cooked), .. big.Interface(Cooked2, "any", resolution: 9),
            .. OfEachType.SelectMany(body => big.Packet(Frames.Ethernet(Frames.Ip(Cryptographic(1, body)), tags: (0x8100, 10)))),
            .. big.Packet(Frames.Ethernet(Frames.Ip(new byte[8], protocol: 17))),
            .. big.Packet(Frames.Cooked(Frames.Ip(Simple("pa55word"), options: [0x94, 4, 0, 0])), on: 1),
            .. big.Packet(Frames.Cooked2(Frames.Ip(Plain())), on: 2, time: (Start * 1_000_000_000) + 123_456_700),
            .. Little.Section(), .. Little.Interface(Raw), .. Little.Block(0xBAD, [1, 0, 0, 0]),
            .. Little.Packet(Frames.Fragment(update, 64..)), .. Little.ObsoletePacket(Frames.Fragment(update, ..64)),
        ])));
    }

    private static async Task AssertAgreement(string file)
    {
        var theirs = await Dissect(file);
        var (status, output, error) = await Workspace.Run("inspect", file, "--json");
        var rows = new Inspected(status, output, error).Rows;

        Assert.NotEmpty(theirs);
        Assert.Equal((0, "", theirs.Length), (status, error, rows.Length));
        foreach (var (line, row) in theirs.Zip(rows))
        {
            var where = $"{Path.GetFileName(file)}, frame {row["frame"]}";
            Assert.Matches("^(ok|unverified)$", (string?)row["verdict"]);
            Assert.All(Fields.Zip(line.Split('\t')), pair => Assert.Equal(
                (where, pair.First.Field, Canonical(pair.Second.Split(','))),
                (where, pair.First.Field, Canonical(pair.First.Values(row)))));
        }
    }

    private static async Task<string[]> Dissect(string file)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "tshark.exe" : "tshark"))
            .FirstOrDefault(File.Exists);
        var required = Environment.GetEnvironmentVariable("CI") == "true"
            || Environment.GetEnvironmentVariable("PAWL_REQUIRE_PEERS") == "1";
        const string Missing = "tshark is not installed. As root on Debian, ./test installs it.";
        Assert.SkipWhen(program is null && !required, Missing);
        Assert.True(program is not null, Missing);

        string[] arguments = ["-n", "-r", file, "-Y", "ospf.version == 2", "-T", "fields", .. Fields.Select(field => $"-e{field.Field}")];
        using var tshark = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var cancellation = TestContext.Current.CancellationToken;
        var (output, error) = (tshark.StandardOutput.ReadToEndAsync(cancellation), tshark.StandardError.ReadToEndAsync(cancellation));
        await tshark.WaitForExitAsync(cancellation);
        Assert.True(tshark.ExitCode == 0, await error);
        return (await output).ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Numbers in decimal, however they were spelled. From version 4.2 on, tshark writes a bit as a word.</summary>
    private static string Canonical(IEnumerable<object?> values) => string.Join(',', values.Select(value => $"{value}" switch
    {
        "True" => "1",
        "False" => "0",
        ['0', 'x', .. var digits] => $"{Convert.ToUInt32(digits, 16)}",
        var text when decimal.TryParse(text, CultureInfo.InvariantCulture, out var number) => $"{number:0.######}",
        var text => text,
    }));

    private static IEnumerable<JsonNode> Find(JsonNode row, string path) => path.Split('.').Aggregate(
        (IEnumerable<JsonNode>)[row],
        (nodes, name) => nodes.SelectMany(node => node[name] as JsonArray ?? (IEnumerable<JsonNode?>)[node[name]]).OfType<JsonNode>());

    private static Func<JsonNode, IEnumerable<object?>> At(string path) => row => Find(row, path);

    private static Func<JsonNode, IEnumerable<object?>> Numbered<T>(string path)
        where T : struct, Enum => row => Find(row, path).Select(name => (object)NumberOf<T>(name));

    private static string Flags<T>(JsonNode owner)
        where T : struct, Enum => $"{Find(owner, "bits").Sum(NumberOf<T>)}";

    private static int NumberOf<T>(JsonNode name)
        where T : struct, Enum =>
            Convert.ToInt32(Enum.GetValues<T>().Single(value => value.Name() == (string?)name), CultureInfo.InvariantCulture);

    private static IEnumerable<JsonNode> Bodies(JsonNode row, params string[] types) =>
        Find(row, "lsas").Where(lsa => types.Contains((string?)lsa["type"])).SelectMany(lsa => Find(lsa, "details"));

    private static bool IsOpaque(JsonNode lsa) => $"{lsa["type"]}".StartsWith("opaque", StringComparison.Ordinal);
}
