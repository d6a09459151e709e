using System.Text.Json;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class RoutingSettingsTests
{
    private const string Full = """
        router-id: 10.255.0.1
        rfc1583-compatibility: true
        stub-router: {on-start: 2m, always: true}
        kernel: {filter: [{deny: 10.9.0.0/16, min-length: 20, max-length: 24}]}
        edges: {default: {fabric-address: 192.168.0.1}}
        static-routes:
          - {prefix: 192.0.2.0/24, via: 10.0.0.9, metric: 5, metric-type: 1, tag: 7}
          - {prefix: 198.51.100.0/24, blackhole: true, advertise: false}
        redistribute:
          connected: {metric: 6}
          kernel: {filter: [{permit: 172.16.0.0/12}]}
          announced: {filter: [{permit: 100.64.0.0/10}]}
        default-route: {always: true, tag: 8}
        areas:
          0: {interfaces: {lo: {passive: true}}}
          1:
            type: nssa
            summaries: false
            default-cost: 4
            ranges: [{prefix: 10.1.0.0/16, advertise: false}, {prefix: 10.2.0.0/16, cost: 3}]
            external-ranges: [{prefix: 172.16.0.0/16, tag: 9}]
            own-externals: false
            translator: always
            translator-stability: 10
            interfaces: {eth0: {passive: true}}
        """;

    [Fact]
    public void A_router_helps_restarts_and_tells_a_name_that_it_was_given_unless_it_is_told_not_to()
    {
        var (usual, changed) = (Read(Full).Clean(), Read($"{Full}\ngraceful-restart: {{helper: no, on-stop: yes, period: 5m}}").Clean());

        Assert.Equal(new(true, false, 120), usual.GracefulRestart);
        Assert.Equal(new(false, true, 300) { AfterCrash = true }, changed.GracefulRestart);
        Assert.False(Read($"{Full}\ngraceful-restart: {{on-stop: yes, after-crash: no}}").Clean().GracefulRestart.AfterCrash);
        Read($"{Full}\ngraceful-restart: {{period: 31m}}").OnlyError("1800");
        Assert.False(usual.AdvertiseName || Read($"{Full}\nname: a\nadvertise-name: no").Clean().AdvertiseName);
    }

    [Fact]
    public void Every_setting_reaches_the_model()
    {
        static RouteFilter Only(bool permit, string prefix, int min, int max) => new([new(permit, Prefix.Parse(prefix), min, max)]);
        var router = Read(Full).Clean();

        Assert.Equal((true, new(120, true), Only(false, "10.9.0.0/16", 20, 24)),
            (router.Rfc1583Compatibility, router.StubRouter, router.InstallFilter));
        Assert.Equal(
            new ExternalConfiguration
            {
                Static =
                [
                    new(Prefix.Parse("192.0.2.0/24"), [Ipv4Address.Parse("10.0.0.9")], false, new(5, 1, 7)),
                    new(Prefix.Parse("198.51.100.0/24"), [], true, null),
                ],
                Connected = new(new(6)),
                Kernel = new(new(), Only(true, "172.16.0.0/12", 12, 32)),
                Announced = Only(true, "100.64.0.0/10", 10, 32),
                DefaultRoute = new(new(Tag: 8), Always: true),
            },
            router.Externals);
        Assert.Equal(
            new AreaConfiguration(new(1), router.Areas[1].Interfaces)
            {
                Options = OspfOptions.Nssa,
                Summaries = false,
                DefaultCost = 4,
                Ranges = [new(Prefix.Parse("10.1.0.0/16"), Advertise: false), new(Prefix.Parse("10.2.0.0/16"), Cost: 3)],
                ExternalRanges = [new(Prefix.Parse("172.16.0.0/16"), Tag: 9)],
                OwnExternals = false,
                Translator = TranslatorRole.Always,
                TranslatorStability = 10,
            },
            router.Areas[1]);
    }

    [Fact]
    public void The_model_survives_json()
    {
        var router = Read(Full).Clean();

        Assert.Equal(router, JsonSerializer.Deserialize<RouterConfiguration>(JsonSerializer.Serialize(router)));
    }

    [Theory]
    [InlineData(" 0: {", " 0: {type: stub, ", 15, "the backbone cannot be a stub area")]
    [InlineData(" 0: {", " 0: {type: nssa, ", 15, "the backbone cannot be a stub area")]
    [InlineData(" 0: {", " 0: {summaries: false, ", 15, "applies only to a stub area or an NSSA")]
    [InlineData(" 0: {", " 0: {translator: always, ", 15, "applies only to an NSSA")]
    [InlineData("type: nssa", "type: totally-stubby", 17, "`normal`, `stub` or `nssa`")]
    [InlineData("eth0:", "lo:", 25, "lo is also in area 0.0.0.0, on line 15")]
    [InlineData("10.1.0.0/16", "10.1.0.1/16", 20, "bits set beyond its length")]
    [InlineData("10.2.0.0/16", "10.1.0.0/16", 20, "duplicate range")]
    [InlineData("default-cost: 4", "default-cost: 16777215", 19, "from 0 to 16777214")]
    [InlineData("198.51.100.0/24", "192.0.2.0/24", 8, "duplicate route")]
    [InlineData("198.51.100.0/24", "224.0.0.0/4", 8, "not routed")]
    [InlineData("198.51.100.0/24", "198.51.100.0", 8, "is no prefix")]
    [InlineData("blackhole: true", "blackhole: true, via: 10.0.0.9", 8, "a blackhole has no gateway")]
    [InlineData("blackhole: true", "blackhole: false", 8, "neither installed nor advertised")]
    [InlineData("via: 10.0.0.9", "via: []", 7, "`via` is empty")]
    [InlineData("via: 10.0.0.9", "via: 0.0.0.0", 7, "no address that packets can be forwarded to")]
    [InlineData("metric-type: 1", "metric-type: 3", 7, "from 1 to 2")]
    [InlineData("min-length: 20", "min-length: 8", 4, "from 16 to 32")]
    [InlineData("max-length: 24", "max-length: 19", 4, "from 20 to 32")]
    [InlineData("deny: 10.9.0.0/16, ", "", 4, "neither `permit` nor `deny`")]
    [InlineData("deny:", "permit: 10.0.0.0/8, deny:", 4, "either `permit` or `deny`")]
    public void What_cannot_work_is_refused_with_the_reason(string right, string wrong, int line, string words) =>
        Assert.Equal(line, Read(Full.Replace(right, wrong)).OnlyError(words).Line);

    [Fact]
    public void A_router_with_only_stub_areas_cannot_have_externals() =>
        Read("{router-id: 1.1.1.1, default-route: {}, areas: {1: {type: stub, interfaces: {lo: {passive: true}}}}}")
            .OnlyError("only stub areas");

    [Fact]
    public void Several_areas_without_the_backbone_are_a_warning() =>
        Read(Full.Replace("  0: {", "  2: {")).OnlyWarning("none of the areas is the backbone");

    [Theory]
    [InlineData("[]", "10.1.0.0/16", true)]
    [InlineData("[{deny: 10.0.0.0/8}]", "10.1.0.0/16", false)]
    [InlineData("[{deny: 10.0.0.0/8}]", "10.0.0.0/7", true)]
    [InlineData("[{permit: 10.0.0.0/8}]", "11.0.0.0/8", false)]
    [InlineData("[{permit: 10.1.0.0/16}, {deny: 10.0.0.0/8}]", "10.1.0.0/24", true)]
    [InlineData("[{permit: 0.0.0.0/0, max-length: 0}]", "10.0.0.0/8", false)]
    public void The_first_matching_rule_decides_and_the_rest_passes_only_where_nothing_is_permitted(
        string rules, string prefix, bool passes) =>
        Assert.Equal(
            passes, Read($"kernel: {{filter: {rules}}}\n{WithInterfaces("eth0:")}").Clean().InstallFilter.Passes(Prefix.Parse(prefix)));
}
