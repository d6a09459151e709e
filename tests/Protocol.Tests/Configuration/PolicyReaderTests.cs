using System.Text.Json;
using Pawl.Protocol.Configuration;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class PolicyReaderTests
{
    private const string Head = "router-id: 10.255.0.1\nauthentication: {mode: none}\n";
    private const string Areas = "\nareas: {0: {interfaces: {eth0: }}}";

    private const string Everything = Head + """
        description: core
        reference-bandwidth: 100G
        max-paths: 2
        timers: {spf: {initial-delay: 0, long-delay: 5s}, lsa: {min-interval: 2s}}
        filters: {out: [{permit: any, protocol: [bgp, 196], link: "eth*", tag: [1, 2], set: {metric: 5}, description: all}]}
        static-routes: [{prefix: 1.0.0.0/8, device: eth0, distance: 200, description: spare}]
        redistribute: {kernel: {filter: out, forwarding-address: true}, static: {filter: out}, summaries: [{prefix: 2.0.0.0/8, tag: 1}]}
        interfaces: {eth1: {cost: 3}}
        areas:
          0: {networks: [10.0.0.0/8], import-filter: [{deny: any, route-type: inter-area}], stub-networks: [{prefix: 3.0.0.0/8}]}
          1: {type: nssa, p-bit: false, forwarding-address: 10.0.0.1, default-type: nssa-1, interfaces: {eth2: }}
        """;

    [Fact]
    public void The_model_survives_json()
    {
        var router = Read(Everything).Clean();

        Assert.Equal(router, JsonSerializer.Deserialize<RouterConfiguration>(JsonSerializer.Serialize(router)));
        Assert.Equal(TimeSpan.FromSeconds(10), router.SpfTimers?.Holddown);
    }

    [Theory]
    [InlineData("kernel: {filter: [{permit: any, set: {metric: 1}}]}", "changes no route")]
    [InlineData("filters: {f: [{permit: any, set: {tag: 1}}]}\nkernel: {filter: f}", "changes no route")]
    [InlineData("filters: {out: []}\nkernel: {filter: otu}", "no filter has this name")]
    [InlineData("filters: {unused: [{permit: all}]}", "is no prefix")]
    [InlineData("kernel: {filter: [{deny: []}]}", "`deny` is empty")]
    [InlineData("kernel: {filter: [{deny: any, link: []}]}", "`link` is empty")]
    [InlineData("kernel: {filter: [{deny: any, route-type: static}]}", "`inter-area`")]
    [InlineData("redistribute: {kernel: {filter: [{deny: any, set: {tag: 1}}]}}", "nothing to set")]
    [InlineData("redistribute: {kernel: {filter: [{deny: any, protocol: bpg}]}}", "`bgp`")]
    [InlineData("redistribute: {kernel: {filter: [{deny: any, route-type: intra-area}]}}", "no type of OSPF's")]
    [InlineData("redistribute: {summaries: [{prefix: 0.0.0.0/0}]}", "use `default-route`")]
    [InlineData("redistribute: {summaries: [{prefix: 1.0.0.0/8}, {prefix: 1.0.0.0/8}]}", "duplicate summary")]
    [InlineData("static-routes: [{prefix: 1.0.0.0/8, device: 'eth*'}]", "no pattern")]
    [InlineData("static-routes: [{prefix: 1.0.0.0/8, device: far/eth0}]", "none of the edges")]
    [InlineData("static-routes: [{prefix: 1.0.0.0/8, device: eth0, blackhole: true}]", "Remove `device` or `blackhole`")]
    [InlineData("static-routes: [{prefix: 1.0.0.0/8}, {prefix: 1.0.0.0/8, distance: 1}]", "a higher `distance`")]
    [InlineData("protocols: ospfv3\nstatic-routes: [{prefix: '2001:db8::/32', via: 'fe80::1'}]", "Add `device`")]
    [InlineData("reference-bandwidth: 100000", "with `k`, `M`, `G` or `T`")]
    [InlineData("timers: {spf: {short-delay: 50}}", "with its unit")]
    [InlineData("timers: {spf: {holddown: 100ms}}", "longer than `time-to-learn`")]
    [InlineData("defaults: {address: 10.0.0.1}", "unknown key `address`")]
    [InlineData("interfaces: {eth0: }", "Move it into an area")]
    [InlineData("description: \"a\\nb\"", "one line")]
    public void A_mistake_is_named(string setting, string words) => Read(Head + setting + Areas).OnlyError(words);

    [Theory]
    [InlineData("0: {networks: [10.0.0.0/8]}, 1: {networks: [10.0.0.0/8]}", "also among the networks of area 0.0.0.0")]
    [InlineData("0: {networks: [10.0.0.1/24]}", "bits set beyond its length")]
    [InlineData("0: {networks: []}", "`networks` is empty")]
    [InlineData("0: {interfaces: {eth0: }, export-filter: [{permit: any, set: {tag: 1}}]}", "summaries, which have no `tag`")]
    [InlineData("0: {interfaces: {eth0: }, p-bit: false}", "only to an NSSA")]
    public void A_mistake_in_an_area_is_named(string areas, string words) => Read($"{Head}areas: {{{areas}}}").OnlyError(words);

    [Fact]
    public void Networks_need_authentication_and_senseless_settings_are_warned_of()
    {
        Read("router-id: 10.255.0.1\nareas: {0: {networks: 10.0.0.0/8}}").OnlyError("a link in `networks` has no `authentication`");
        Read(Head + "defaults: {bandwidth: 1G}" + Areas).OnlyWarning("only with `reference-bandwidth`");
        Read(Head + "kernel: {filter: [{deny: any, protocol: bgp}]}" + Areas).OnlyWarning("never matches");
        Read(Head + "redistribute: {kernel: {filter: [{permit: any, protocol: kernel}]}}" + Areas).OnlyWarning("are `connected`");
        Read(Head + "protocols: [ospfv2, ospfv3-ipv4]\nstatic-routes: [{prefix: 1.0.0.0/8, distance: 200}]" + Areas).OnlyWarning("alone");
        Read(Head + "timers: {lsa: {min-interval: 200ms}}" + Areas).OnlyWarning("Lower `min-arrival`");
    }

    [Fact]
    public void Networks_look_for_links_on_every_edge_that_the_file_names_and_a_device_is_on_the_only_one()
    {
        var router = Read(Head + """
            interfaces: {node1/eth0: }
            static-routes: [{prefix: 1.0.0.0/8, device: wg0}]
            areas: {0: {networks: 10.0.0.0/8}}
            """).Clean();

        Assert.Equal(["node1/eth0", "node1/*"], router.Areas[0].Interfaces.Select(rule => $"{rule.Pattern}"));
        Assert.Equal("node1/wg0", $"{router.Externals.Static[0].Device}");
    }

    [Theory]
    [InlineData("kernel: {table: 7, filter: [{deny: 10.0.0.0/8}]}\nredistribute: {kernel: {tag: 1}}", "")]
    [InlineData("kernel: {protocol: 99, filter: [{deny: any, tag: 1}]}", "`protocol`, a `deny` that is no IPv4 prefix, `tag`")]
    [InlineData("redistribute: {summaries: [], kernel: {filter: [{deny: [10.0.0.0/8]}]}}", "`summaries`, a list under `deny`")]
    [InlineData("areas: {0: {summaries: no, interfaces: {kernel: {bfd: true, hello-interval: 1}}}}", "`bfd`")]
    [InlineData("areas: {0: {interfaces: {eth0: {hello-interval: 250ms}}}}", "a `hello-interval` below a second")]
    public void What_the_first_release_cannot_read_is_listed(string text, string listed) =>
        Assert.Equal(listed, string.Join(", ", FirstRelease.CannotRead(text)));
}
