using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Pawl.Cli.Tests.Configuration;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V3;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>Wireshark's dissector is the independent reading of each file, packet and LSA.</summary>
public class TsharkTests
{
    private static readonly Field[] CommonFields =
    [
        new("frame.number", At("frame")),
        new("frame.time_epoch", row => [(decimal)((DateTime)row["time"]! - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerSecond]),
        new("ospf.msg", Numbered<PacketType>("type")),
        new("ospf.packet_length", At("length")),
        new("ospf.srcrouter", At("router-id")),
        new("ospf.area_id", At("area")),
        new("ospf.hello.hello_interval", At("hello.hello-interval")),
        new("ospf.hello.router_dead_interval", At("hello.dead-interval")),
        new("ospf.hello.router_priority", At("hello.priority")),
        new("ospf.hello.designated_router", At("hello.designated")),
        new("ospf.hello.backup_designated_router", At("hello.backup")),
        new("ospf.hello.active_neighbor", At("hello.neighbors")),
        new("ospf.db.interface_mtu", At("description.mtu")),
        new("ospf.db.dd_sequence", At("description.sequence")),
        new("ospf.dbd", row => Find(row, "description").Select(found => Flags<DescriptionBits>(found))),
        new("ospf.advrouter", At("lsas.advertiser")),
        new("ospf.lsa.seqnum", At("lsas.sequence")),
        new("ospf.lsa.age", At("lsas.age")),
        new("ospf.lsa.chksum", At("lsas.checksum")),
        new("ospf.lsa.length", At("lsas.length")),
    ];

    private static readonly Field[] V2Fields =
    [
        .. CommonFields,
        new("ip.src", At("source")),
        new("ip.dst", At("destination")),
        new("ospf.auth.type", Numbered<AuthenticationMode>("mode")),
        new("ospf.auth.crypt.key_id", At("key-id")),
        new("ospf.auth.crypt.seq_nbr", At("sequence")),
        new("ospf.hello.network_mask", At("hello.mask")),
        new("ospf.v2.options", row => [.. Find(row, "hello.options"), .. Find(row, "description.options"), .. Find(row, "lsas.options")]),
        new("ospf.lsa", Numbered<LsaType>("lsas.type")),
        new("ospf.lsa.id", row => Find(row, "lsas").Where(lsa => lsa["age"] is not null && !IsOpaque(lsa)).Select(lsa => lsa["id"])),
        new("ospf.link_state_id", row => Find(row, "lsas").Where(lsa => lsa["age"] is null).Select(lsa => lsa["id"])),
        new("ospf.v2.router.lsa.flags", row => Bodies(row, "router").Select(body => Flags<RouterBits>(body))),
        new("ospf.lsa.router.linktype", Numbered<RouterLinkType>("lsas.details.links.type")),
        new("ospf.lsa.router.linkid", At("lsas.details.links.id")),
        new("ospf.lsa.router.linkdata", At("lsas.details.links.data")),
        new("ospf.lsa.router.metric0", At("lsas.details.links.cost")),
        new("ospf.lsa.network.netmask", row => Bodies(row, "network").Select(body => body["mask"])),
        new("ospf.lsa.network.attchrtr", At("lsas.details.attached-routers")),
        new("ospf.metric", At("lsas.details.metric")),
        new("ospf.lsa.asext.netmask", row => Bodies(row, "external", "nssa").Select(body => body["mask"])),
        new("ospf.lsa.asext.type", row => Find(row, "lsas.details.metric-type").Select(type => (object)((int)type - 1))),
        new("ospf.lsa.asext.fwdaddr", At("lsas.details.forwarding-address")),
        new("ospf.lsa.asext.extrttag", At("lsas.details.tag")),
        new("ospf.lsid_opaque_type", At("lsas.details.opaque-type")),
        new("ospf.v2.grace.period", At("lsas.details.grace-period")),
        new("ospf.v2.grace.reason", Numbered<RestartReason>("lsas.details.restart-reason")),
        new("ospf.v2.grace.ip", At("lsas.details.interface-address")),
    ];

    /// <summary>tshark 4.0 finds a trailer only after options, and shows the IPv4 of RFC 5838 as the start of an IPv6 address.</summary>
    private static readonly Field[] V3Fields =
    [
        .. CommonFields,
        new("ipv6.src", At("source")),
        new("ipv6.dst", At("destination")),
        new("ospf.instance_id", At("instance")),
        new("ospf.at.sa_id", row => HasOptions(row) ? Find(row, "key-id") : []),
        new("ospf.at.crypto_seq_nbr", row => HasOptions(row) ? Find(row, "sequence") : []),
        new("ospf.hello.interface_id", At("hello.interface-id")),
        new("ospf.v3.options", row => [.. Find(row, "hello.options"), .. Find(row, "description.options"), .. V3LsaOptions(row)]),
        new("ospf.v3.lsa", At("lsas.ls-type")),
        new("ospf.link_state_id", At("lsas.id")),
        new("ospf.v3.router.lsa.flags", row => Bodies(row, "router").Select(body => Flags<RouterBits>(body))),
        new("ospf.v3.lsa.type", Numbered<RouterLinkType>("lsas.details.links.type")),
        new("ospf.v3.lsa.interface_id", row => Find(row, "lsas.details.links.data").Select(NumberIn)),
        new("ospf.v3.lsa.neighbor_interface_id", row => Find(row, "lsas.details.links.neighbor-interface").Select(NumberIn)),
        new("ospf.v3.lsa.neighbor_router_id", At("lsas.details.links.id")),
        new("ospf.v3.lsa.attached_router", At("lsas.details.attached-routers")),
        new("ospf.v3.lsa.destination_router_id", At("lsas.details.boundary-router")),
        new("ospf.v3.lsa.router_priority", At("lsas.details.priority")),
        new("ospf.v3.lsa.link_local_interface_address.ipv6", row => Find(row, "lsas.details.interface-address").Select(AsIpv6)),
        new("ospf.v3.lsa.referenced_link_state_id", At("lsas.details.referenced-id")),
        new("ospf.v3.lsa.forwarding_address.ipv6", row => Find(row, "lsas.details.forwarding-address").Select(AsIpv6)),
        new("ospf.v3.lsa.external_route_tag", row => Find(row, "lsas.details.tag").Where(tag => (uint)tag != 0)),
        new("ospf.v3.as.external.flags.e", row => Find(row, "lsas.details.metric-type").Select(type => (object)((int)type - 1))),
        new("ospf.metric", row => InEachBody(row, "metric", "links.cost", "prefixes.metric")),
        new("ospf.prefix_length", row => InEachBody(row, "prefix", "prefixes.prefix").Select(prefix => $"{prefix}".Split('/')[1])),
        new("ospf.v3.address_prefix.ipv6", row => InEachBody(row, "prefix", "prefixes.prefix").Select(AsIpv6)),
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

    [Fact]
    public async Task Tshark_agrees_on_the_ospfv3_of_bird_and_frr_and_behind_extension_headers()
    {
        var inner = Frames.Options(V3(2, boot: 0));
        using var workspace = new Workspace();
        var built = workspace.Write("built.pcap", Pcap(
            Raw,
            Frames.Ipv6(Frames.Options(V3(1, boot: 0)), next: 0), Frames.Ipv6(Frames.Ah(V3(null)), next: 51),
            Frames.Ipv6Fragment(inner, 48.., next: 60), Frames.Ipv6Fragment(inner, ..48, next: 60)));

        foreach (var file in (string[])[Repository.PathOf(Ospfv3Tests.Bird), Repository.PathOf(Ospfv3Tests.Frr), built])
            await AssertAgreement(file, version: 3);
    }

    private static async Task AssertAgreement(string file, int version = 2)
    {
        var fields = version == 2 ? V2Fields : V3Fields;
        var theirs = await Dissect(file, version, fields);
        var (status, output, error) = await Workspace.Run("inspect", file, "--json");
        var rows = new Inspected(status, output, error).Rows.Where(row => row["protocol"] is null == (version == 2)).ToArray();

        Assert.NotEmpty(theirs);
        Assert.Equal((0, "", theirs.Length), (status, error, rows.Length));
        foreach (var (line, row) in theirs.Zip(rows))
        {
            var where = $"{Path.GetFileName(file)}, frame {row["frame"]}";
            Assert.Matches("^(ok|unverified)$", (string?)row["verdict"]);
            Assert.All(fields.Zip(line.Split('\t')), pair => Assert.Equal(
                (where, pair.First.Name, Canonical(pair.Second.Split(','))),
                (where, pair.First.Name, Canonical(pair.First.Values(row)))));
        }
    }

    private static async Task<string[]> Dissect(string file, int version, Field[] fields)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "tshark.exe" : "tshark"))
            .FirstOrDefault(File.Exists);
        var required = Environment.GetEnvironmentVariable("CI") == "true"
            || Environment.GetEnvironmentVariable("PAWL_REQUIRE_PEERS") == "1";
        const string Missing = "tshark is not installed. As root on Debian, ./test installs it.";
        Assert.SkipWhen(program is null && !required, Missing);
        Assert.True(program is not null, Missing);

        string[] arguments =
            ["-n", "-r", file, "-Y", $"ospf.version == {version}", "-T", "fields", .. fields.Select(field => $"-e{field.Name}")];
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

    private static bool HasOptions(JsonNode row) => (row["hello"] ?? row["description"]) is not null;

    private static IEnumerable<JsonNode> InEachBody(JsonNode row, params string[] paths) =>
        Find(row, "lsas.details").SelectMany(body => paths.SelectMany(path => Find(body, path)));

    private static IEnumerable<object> V3LsaOptions(JsonNode row) =>
        Find(row, "lsas.details").Where(body => body["options"] is not null).Select(object (body) =>
        {
            var word = new byte[4];
            V3Options.Write(word, 0, (OspfOptions)Find(body, "options").Sum(NumberOf<OspfOptions>));
            return word.U32(0);
        });

    private static object NumberIn(JsonNode dotted) => Address($"{dotted}").Value;

    private static object AsIpv6(JsonNode addressOrPrefix)
    {
        var bytes = new byte[16];
        IpAddress.Parse($"{addressOrPrefix}".Split('/')[0]).Write(bytes);
        return IpAddress.Read(bytes);
    }

    /// <summary>One of tshark's fields, and its occurrences in a row of Pawl's.</summary>
    private sealed record Field(string Name, Func<JsonNode, IEnumerable<object?>> Values);
}
