using Pawl.Cli.Comparing;
using Pawl.Cli.Tests.Inspection;
using Pawl.Protocol.Comparing;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Cli.Tests.Comparing;

/// <summary>
/// Recorded in a row of four routers. Router 2, an FRR, joins the NSSA 1 to the backbone. Router 3, a BIRD, joins the backbone to area 2.
/// A LAN and a cable lie side by side between the two.
/// </summary>
public sealed class ComparisonTests
{
    private const string Backbone = """
        0:
            interfaces:
              lo: {passive: true}
              eth2: {hello-interval: 1, dead-interval: 4}
              eth4: {hello-interval: 1, dead-interval: 4, type: point-to-point}
        """;

    private const string InPlaceOfBird = $$"""
        router-id: 10.255.0.3
        protocols: [ospfv2, ospfv3]
        authentication: {mode: none}
        static-routes:
          - {prefix: 172.23.0.0/24, blackhole: true, metric: 30, tag: 7}
          - {prefix: "fd00:23::/64", blackhole: true, metric: 30, tag: 7}
        areas:
          {{Backbone}}
          2:
            interfaces:
              eth3: {hello-interval: 1, dead-interval: 4}
        """;

    private const string InPlaceOfFrr = $$"""
        router-id: 10.255.0.2
        protocols: [ospfv2, ospfv3]
        authentication: {mode: none}
        areas:
          {{Backbone}}
          1:
            type: nssa
            interfaces:
              eth1: {hello-interval: 1, dead-interval: 4, type: point-to-point}
        """;

    [Fact]
    public void In_birds_place_pawl_advertises_the_same_and_finds_both_paths()
    {
        var rows = Compare(Daemon.Bird, Recorded(Daemon.Bird), InPlaceOfBird).Rows;

        Assert.DoesNotContain(rows, row => row is { Kind: not ComparedKind.Route, Agreement: not Agreement.Same });
        Assert.Contains(rows, row => row is { What: "summary of boundary router 10.255.0.4 in area 0.0.0.0", Old: "cost 10" });
        Assert.Contains(rows, row => row is { What: "172.21.0.0/24", Pawl: "10.0.2.2 eth2, 10.0.4.2 eth4" });
        Assert.Contains(rows, row => row is { What: "fd00:21::/64", Pawl: "fe80::ff:fe00:202 eth2, fe80::ff:fe00:402 eth4" });
    }

    [Fact]
    public void An_nssas_default_route_and_a_translation_that_frr_makes_otherwise_are_differences()
    {
        var rows = Compare(Daemon.Frr, Recorded(Daemon.Frr), InPlaceOfFrr).Rows;

        Assert.DoesNotContain(rows, row => row is { Kind: ComparedKind.Setting, Agreement: not Agreement.Same });
        Assert.Contains(rows, row => row is { What: "summary of 0.0.0.0/0 in area 0.0.0.1", Pawl: null, Agreement: Agreement.Different });
        Assert.Contains(rows, row => row is { What: "external 172.21.0.0/24", Pawl: "type 2 metric 30 via 10.255.0.1 tag 7" });
        Assert.Contains(rows, row => row is { What: "stub network fd00:255::2/128 in area 0.0.0.0", Agreement: Agreement.Harmless });
    }

    [Theory]
    [InlineData("router-id: 10.255.0.3", "router-id: 10.255.0.9", "router ID")]
    [InlineData("protocols: [ospfv2, ospfv3]", "protocols: [ospfv2, ospfv3, ospfv3-ipv4]", "instances")]
    [InlineData("eth3: {hello-interval: 1,", "eth3: {hello-interval: 2,", "eth3: hello-interval")]
    [InlineData("eth3: {", "eth3: {type: point-to-point, ", "eth3: type")]
    [InlineData("eth3: {", "eth3: {passive: true, ", "eth3: speaks OSPF")]
    [InlineData("  2:\n", "  3:\n", "eth3: speaks OSPF")]
    [InlineData("  2:\n", "  2:\n    type: stub\n", "type of area 0.0.0.2")]
    public void A_setting_that_would_keep_an_adjacency_from_forming_is_a_difference(string before, string after, string what)
    {
        var rows = Compare(Daemon.Bird, Recorded(Daemon.Bird), InPlaceOfBird.Replace(before, after)).Rows;

        Assert.Contains(rows, row => row.What == what && row.Agreement == Agreement.Different);
    }

    [Fact]
    public void Bfd_is_named_as_a_danger_to_the_takeover()
    {
        var report = Compare(Daemon.Bird, Recorded(Daemon.Bird), InPlaceOfBird.Replace("eth3: {", "eth3: {bfd: true, "));

        Assert.Single(report.NotCompared, gap => gap.StartsWith("BFD on eth3. A session that is up would end", StringComparison.Ordinal));
    }

    [Fact]
    public void Output_that_was_saved_with_prompts_on_windows_is_read_alike()
    {
        var pasted = "\uFEFF" + Recorded(Daemon.Frr).Replace("# show", "core-1#  show").ReplaceLineEndings("\r\n");

        Assert.Equal(Compare(Daemon.Frr, Recorded(Daemon.Frr), InPlaceOfFrr).Rows, Compare(Daemon.Frr, pasted, InPlaceOfFrr).Rows);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Damaged_output_is_compared_or_refused_and_never_a_crash(bool isFrr)
    {
        var daemon = isFrr ? Daemon.Frr : Daemon.Bird;
        string[] junk =
            ["", "0", "99999999999", "65536", "::", "10.0.0.1/33", "fd00::/8", "10.0.0.0/8", "255.255.255.255", "ffffffff", "-"];
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 300; round++)
        {
            var lines = Recorded(daemon).Split('\n').Select(line => line.Split(' ')).ToArray();
            for (var count = 0; count < 4; count++)
            {
                var words = lines[random.Next(lines.Length)];
                words[^random.Next(1, Math.Min(4, words.Length + 1))] = junk[random.Next(junk.Length)];
            }

            var damaged = string.Join('\n', lines.Select(words => string.Join(' ', words)));
            var failure = Record.Exception(() => Compare(daemon, damaged, isFrr ? InPlaceOfFrr : InPlaceOfBird));
            Assert.True(failure is null or InvalidDataException, $"Round {round}: {failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 30, 290);
    }

    private static string Recorded(Daemon daemon) => File.ReadAllText(
        Repository.PathOf($"tests/Cli.Tests/Comparing/Recorded/{(daemon == Daemon.Frr ? "frr-8.4.4" : "bird-2.0.12")}.txt"));

    /// <summary>The kernel is taken to be empty, so every route is a difference.</summary>
    private static ComparisonReport Compare(Daemon daemon, string saved, string configuration)
    {
        var (node, numbers) = daemon == Daemon.Frr ? (2, new[] { 1, 2, 4 }) : (3, [2, 3, 4]);
        ValueList<Link> links =
        [
            Device("lo", 1, $"10.255.0.{node}/32", $"fd00:255::{node}/128"),
            .. numbers.Select((n, i) =>
                Device($"eth{n}", i + 2, $"10.0.{n}.{node}/24", $"fd00:{n}::{node}/64", $"fe80::ff:fe00:{n}0{node}/64")),
        ];
        ShowCommands show = new Transcript(saved).Show;
        var router = ConfigurationReader.Read("r.yaml", configuration, _ => new(null, "none"), DateTimeOffset.UnixEpoch).Value!;
        return ComparisonReport.Of(
            router, daemon == Daemon.Frr ? FrrReader.Read(show) : BirdReader.Read(show, links), _ => new(links, [], []));
    }

    private static Link Device(string name, int index, string ipv4, params string[] ipv6) =>
        new(name, index, 1500, IsUp: true, name == "lo", [LinkAddress.Parse(ipv4)]) { Ipv6Addresses = [.. ipv6.Select(LinkAddress.Parse)] };
}
