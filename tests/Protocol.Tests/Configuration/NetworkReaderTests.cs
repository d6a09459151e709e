using System.Text.Json;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class NetworkReaderTests
{
    [Fact]
    public void Every_key_of_a_link_is_read_and_survives_json()
    {
        var settings = Eth0("""
            type: nbma, neighbors: [10.0.0.2, {address: 10.0.0.3, eligible: false}], poll-interval: 90s,
            address: 10.0.0.1, instance-id: 255, mtu-ignore: true, ttl-security: send-only
            """.ReplaceLineEndings(" "));

        var expected = new InterfaceSettings
        {
            Type = NetworkType.Nbma,
            Neighbors = [new(Ipv4Address.Parse("10.0.0.2")), new(Ipv4Address.Parse("10.0.0.3"), Eligible: false)],
            PollInterval = 90,
            Address = Ipv4Address.Parse("10.0.0.1"),
            Instance = 255,
            MtuIgnore = true,
            TtlSecurity = TtlSecurity.SendOnly,
            Authentication = settings.Authentication,
        };
        Assert.Equal(expected, settings);
        Assert.Equal(expected, JsonSerializer.Deserialize<InterfaceSettings>(JsonSerializer.Serialize(settings)));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("broadcast: false", true)]
    [InlineData("neighbors: [10.0.0.2]", true)]
    [InlineData("neighbors: [{address: 10.0.0.2, cost: 5}], broadcast: true", false)]
    public void Point_to_multipoint_multicasts_unless_it_lists_neighbors_or_says_otherwise(string keys, bool nonBroadcast) =>
        Assert.Equal(nonBroadcast, Eth0($"type: point-to-multipoint, {keys}").NonBroadcast);

    [Fact]
    public void An_interface_lists_1024_neighbors_and_no_more()
    {
        static string Listing(int count) =>
            $"type: nbma, neighbors: [{string.Join(", ", Enumerable.Range(0, count).Select(n => $"10.0.{n / 100}.{(n % 100) + 1}"))}]";

        Assert.Equal(1024, Eth0(Listing(1024)).Neighbors.Count);
        Read(WithInterfaces($"eth0: {{{Listing(1025)}}}")).OnlyError("more than 1024 entries");
    }

    [Fact]
    public void A_dead_neighbor_is_polled_once_in_a_dead_interval_by_default() =>
        Assert.Equal(12u, Eth0("type: nbma, priority: 0, hello-interval: 3").PollInterval);

    [Theory]
    [InlineData("neighbors: [10.0.0.2]", "finds its neighbors by multicast")]
    [InlineData("type: point-to-point, poll-interval: 60", "finds its neighbors by multicast")]
    [InlineData("type: nbma, priority: 0, broadcast: false", "only under `type: point-to-multipoint`")]
    [InlineData("type: nmba, neighbors: [10.0.0.2]", "unknown value")]
    [InlineData("type: p2mp, unnumbered: true", "only a point-to-point interface")]
    [InlineData("type: p2mp, poll-interval: 60", "polls nobody")]
    [InlineData("type: p2mp, neighbors: [10.0.0.2], poll-interval: 5", "shorter than the `hello-interval`")]
    [InlineData("type: p2mp, neighbors: [{address: 10.0.0.2, eligible: true}]", "elects no designated router")]
    [InlineData("type: nbma, neighbors: [{address: 10.0.0.2, cost: 5}]", "one cost for all")]
    [InlineData("type: nbma, neighbors: [{eligible: true}]", "`address` is missing")]
    [InlineData("type: nbma, neighbors: [10.0.0.2, {address: 10.0.0.2}]", "duplicate neighbor")]
    [InlineData("type: nbma, neighbors: [224.0.0.5]", "not a unicast")]
    [InlineData("type: nbma, neighbors: 10.0.0.2", "must be a list")]
    [InlineData("type: nbma, priority: 0, neighbors: [{address: 10.0.0.2, eligible: false}]", "no adjacency can form")]
    [InlineData("address: 10.0.0.1/24", "no prefix length")]
    [InlineData("instance-id: 256", "from 0 to 255")]
    [InlineData("ttl-security: 3", "`send-only`")]
    public void What_cannot_work_is_refused_with_the_reason(string keys, string reason) =>
        Read(WithInterfaces($"eth0: {{{keys}}}")).OnlyError(reason);

    [Fact]
    public void A_pattern_cannot_choose_an_address() => Read(WithInterfaces("eth*: {address: 10.0.0.1}")).OnlyError("Name the device");

    [Fact]
    public void An_eligible_nbma_router_with_nobody_to_call_gets_a_warning() =>
        Read(WithInterfaces("eth0: {type: nbma}")).OnlyWarning("no `neighbors` to call");

    [Fact]
    public void Bfd_is_a_switch_or_a_map_and_survives_json()
    {
        var settings = Eth0("bfd: {interval: 50ms, multiplier: 5, strict: true}");

        Assert.Equal(new BfdSettings(TimeSpan.FromMilliseconds(50), 5, Strict: true), settings.Bfd);
        Assert.Equal(settings, JsonSerializer.Deserialize<InterfaceSettings>(JsonSerializer.Serialize(settings)));
        Assert.Equal(new BfdSettings(TimeSpan.FromMilliseconds(300), 3), Eth0("bfd: true").Bfd);
        Assert.Null(Eth0("bfd: false").Bfd);
    }

    [Fact]
    public void A_hello_interval_below_a_second_is_zero_on_the_wire_and_has_a_dead_interval_of_one()
    {
        var settings = Eth0("hello-interval: 250ms");

        Assert.Equal((0, TimeSpan.FromMilliseconds(250), 1u), (settings.HelloInterval, settings.BetweenHellos(), settings.DeadInterval));
        Assert.Equal(settings, JsonSerializer.Deserialize<InterfaceSettings>(JsonSerializer.Serialize(settings)));
    }

    [Theory]
    [InlineData("bfd: {interval: 50}", "with its unit")]
    [InlineData("bfd: {interval: 9ms}", "from 10ms to 60s")]
    [InlineData("bfd: {interval: ''}", "interval")]
    [InlineData("bfd: {multiplier: 0}", "multiplier")]
    [InlineData("bfd: {strikt: true}", "strict")]
    [InlineData("bfd: sometimes", "bfd")]
    [InlineData("hello-interval: 49ms", "50ms to 500ms")]
    [InlineData("hello-interval: 900ms", "50ms to 500ms")]
    public void A_fast_timer_that_cannot_be_is_refused(string keys, string words) =>
        Read(WithInterfaces($"eth0: {{{keys}}}")).OnlyError(words);

    private static InterfaceSettings Eth0(string keys) => Read(WithInterfaces($"eth0: {{{keys}}}")).Clean().Settings();
}
