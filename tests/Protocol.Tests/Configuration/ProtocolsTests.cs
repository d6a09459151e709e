using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;
using static Pawl.Protocol.Tests.Configuration.Sample;
using static Pawl.Protocol.Values.RoutingProtocol;

namespace Pawl.Protocol.Tests.Configuration;

public sealed class ProtocolsTests
{
    private const string Both = "protocols: [ospfv2, ospfv3]";

    [Fact]
    public void A_file_that_names_no_protocol_is_its_own_only_instance()
    {
        var router = Read(WithInterfaces("eth0:", "eth*:") + "\nstatic-routes: [{prefix: 192.0.2.0/24}]").Clean();

        Assert.Equal([Ospfv2], router.Protocols());
        Assert.Equal(router, router.For(Ospfv2));
    }

    [Fact]
    public void Each_instance_gets_its_own_interfaces_settings_and_family()
    {
        var router = Read("""
            router-id: 10.255.0.1
            protocols: [ospfv2, ospfv3]
            key-chains: {old: [{id: 1, algorithm: md5, secret: a}], new: [{id: 300, algorithm: hmac-sha-256, secret: b}]}
            authentication: {mode: cryptographic, key-chain: old}
            ospfv3: {authentication: {mode: cryptographic, key-chain: new}}
            kernel: {metric: 50, source-address: [10.255.0.1, 2001:db8::1]}
            rfc1583-compatibility: true
            static-routes: [{prefix: 192.0.2.0/24}, {prefix: "::/0", via: 2001:db8::9}]
            default-route: {protocols: [ospfv2]}
            areas:
              0:
                interfaces:
                  eth0: {type: nbma, neighbors: [10.0.0.2, fe80::2], cost: 5, ospfv3: {cost: 7}}
                  eth1: {protocols: ospfv2}
                  eth*:
              1:
                protocols: [ospfv3-ipv4]
                authentication: {mode: none}
                interfaces: {eth0: }
            """).Clean();
        var (v2, v3, ipv4) = (router.For(Ospfv2), router.For(Ospfv3), router.For(Ospfv3Ipv4));

        Assert.Equal([Ospfv2, Ospfv3, Ospfv3Ipv4], router.Protocols());
        Assert.Equal("0.0.0.0 5 0 old 10.0.0.2 | 50 10.255.0.1 192.0.2.0/24 True True", Describe(v2));
        Assert.Equal("0.0.0.0 7 0 new fe80::2 | 50 2001:db8::1 ::/0 False False", Describe(v3));
        Assert.Equal("0.0.0.1 10 64   | 51 10.255.0.1 192.0.2.0/24 False False", Describe(ipv4));
        Assert.Equal(AuthenticationMode.None, ipv4.Settings().Authentication.Mode);

        // An entry that wins over a pattern keeps the pattern's other protocols off its link.
        Assert.Null(v3.Match(InterfaceName.Parse("eth1")));
        Assert.NotNull(v3.Match(InterfaceName.Parse("eth2")));

        static string Describe(RouterConfiguration instance)
        {
            var settings = instance.Settings();
            var neighbors = string.Concat(settings.Neighbors.Select(neighbor => neighbor.Address));
            return $"{Assert.Single(instance.Areas).Id} {settings.Cost} {settings.Instance} {settings.Authentication.Chain.Name} "
                + $"{neighbors} | {instance.Kernel.Metric} {instance.Kernel.SourceAddress} "
                + $"{Assert.Single(instance.Externals.Static).Prefix} {instance.Externals.DefaultRoute is not null} "
                + $"{instance.Rfc1583Compatibility}";
        }
    }

    [Theory]
    [InlineData("protocols: []", "`protocols` is empty")]
    [InlineData("protocols: [ospf6]", "Write `ospfv2`, `ospfv3` or `ospfv3-ipv4`")]
    [InlineData(Both + ", authentication: {mode: simple, password: x}", "ospfv3 has no `mode: simple`")]
    [InlineData(Both + ", dead-interval: 70000", "65535 s at most")]
    [InlineData(Both + ", instance-id: 64", "does not fit ospfv3")]
    [InlineData("protocols: ospfv3-ipv4, instance-id: 0", "does not fit ospfv3-ipv4")]
    [InlineData(Both + ", address: 2001:db8::1", "is not link-local")]
    [InlineData("address: fe80::1", "add `ospfv3` to `protocols`")]
    [InlineData("protocols: ospfv3, address: 10.0.0.1", "add `ospfv2` to `protocols`")]
    [InlineData("type: nbma, neighbors: [10.0.0.2, fe80::2]", "add `ospfv3` to `protocols`")]
    public void A_setting_that_a_protocol_cannot_have_is_an_error(string settings, string words) =>
        Read(WithInterfaces($"eth0: {{{settings}}}")).OnlyError(words);

    [Theory]
    [InlineData("ospfv3: {cost: 1}", "ospfv3 does not run here")]
    [InlineData(Both + ", type: nbma, neighbors: [10.0.0.2]", "ospfv3 calls nobody")]
    public void A_setting_that_does_nothing_for_a_protocol_is_a_warning(string settings, string words) =>
        Read(WithInterfaces($"eth0: {{{settings}}}")).OnlyWarning(words);

    [Theory]
    [InlineData("static-routes: [{prefix: 2001:db8::/32}]", "Add `ospfv3` to `protocols`")]
    [InlineData(Both + "\nstatic-routes: [{prefix: 2001:db8::/32, via: 10.0.0.1}]", "must be an IPv6 address")]
    [InlineData(Both + "\nstatic-routes: [{prefix: 2001:db8::/32, via: fe80::1}]", "fe80::/10")]
    [InlineData(Both + "\nkernel: {source-address: [fd00::1, fd00::2]}", "one address for each family")]
    [InlineData(Both + "\nedges: {default: {fabric-address: 192.168.0.1}}", "ospfv3 needs an IPv6 fabric address")]
    [InlineData("protocols: ospfv3-ipv4\nkernel: {metric: 4294967295}", "takes the metric above")]
    public void An_address_of_the_wrong_family_is_an_error(string settings, string words) =>
        Read($"{WithInterfaces("eth0:")}\n{settings}").OnlyError(words);

    [Fact]
    public void Ospfv3_takes_hmacs_with_ids_of_16_bits_and_counts_its_protocol_id_toward_a_secret()
    {
        static Reading<RouterConfiguration> WithKey(string key) => Read(WithKeys("cryptographic", key) + "\nprotocols: ospfv3");

        WithKey(Key(65_535)).Clean();
        WithKey(Key(65_536)).OnlyError("does not fit OSPFv3");
        WithKey("{id: 1, algorithm: md5, secret: s}").OnlyError("which OSPFv3 does not have");
        WithKey($"{{id: 1, algorithm: hmac-sha-256, secret: {new string('s', 30)}}}").Clean();
        WithKey($"{{id: 1, algorithm: hmac-sha-256, secret: {new string('s', 31)}}}").OnlyWarning("31 to 62 bytes");
    }

    [Fact]
    public void A_virtual_link_has_its_areas_protocols_except_the_ipv4_instance()
    {
        static Reading<RouterConfiguration> WithLink(string settings) => Read($$"""
            router-id: 10.255.0.1
            authentication: {mode: none}
            protocols: [ospfv3, ospfv3-ipv4]
            areas: {1: {interfaces: {eth0: }, virtual-links: {10.255.0.9: { {{settings}} } } } }
            """);

        Assert.Equal([Ospfv3], WithLink("").Clean().Areas.SelectMany(area => area.VirtualLinks).Select(link => link.Protocol));
        WithLink("protocols: ospfv3-ipv4").OnlyError("has no virtual links");
    }

    [Fact]
    public void A_filters_rule_matches_only_its_own_family()
    {
        var text = WithInterfaces("eth0:") + "\nkernel: {filter: [{deny: 0.0.0.0/0}, {deny: 2001:db8::/32, min-length: 65}]}";
        var filter = Read(text).Clean().InstallFilter;

        Assert.Equal(
            [false, true, true, false],
            "10.0.0.0/8 ::/0 2001:db8::/64 2001:db8::1/128".Split(' ').Select(prefix => filter.Passes(Prefix.Parse(prefix))));
    }
}
