using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class ConfigurationReaderTests
{
    internal const string Full = """
        router-id: 10.255.0.1
        name: core-1
        kernel: {table: 100, metric: 50}
        key-chains:
          backbone:
            - id: 7
              algorithm: hmac-sha-256
              secret: hunter
              direction: both
              key-preparation: rfc2104
              accept-from: 2027-01-01T00:00:00Z
              send-from: 2027-01-02T00:00:00Z
              send-until: 2027-07-01T00:00:00Z
              accept-until: 2027-07-02T00:00:00Z
        areas:
          0.0.0.1:
            type: normal
            interfaces:
              north/eth0:
                type: point-to-point
                unnumbered: true
                cost: 20
                priority: 3
                hello-interval: 2
                dead-interval: 60
                retransmit-interval: 6
                transmit-delay: 4
                authentication: {mode: cryptographic, key-chain: backbone, strict-sequence: true}
        """;

    [Fact]
    public void Every_setting_reaches_the_model()
    {
        static DateTimeOffset Day(int month, int day) => new(2027, month, day, 0, 0, 0, TimeSpan.Zero);
        var key = new Key(new(7), Algorithm.HmacSha256, Secret.FromText("hunter"))
        {
            Preparation = KeyPreparation.Rfc2104,
            Accept = new(Day(1, 1), Day(7, 2)),
            Send = new(Day(1, 2), Day(7, 1)),
        };
        var chain = new KeyChain("backbone", [key]);
        var settings = new InterfaceSettings
        {
            Type = NetworkType.PointToPoint,
            Unnumbered = true,
            Cost = 20,
            Priority = 3,
            HelloInterval = 2,
            DeadInterval = 60,
            RetransmitInterval = 6,
            TransmitDelay = 4,
            Authentication = new(AuthenticationMode.Cryptographic, chain, StrictSequence: true),
        };
        var area = new AreaConfiguration(new(1), [new(InterfaceName.Parse("north/eth0"), settings)]);

        Assert.Equal(
            new(RouterId.Parse("10.255.0.1"), "core-1", [chain], [area]) { Kernel = new(100, 50), AdvertiseName = true },
            Read(Full).Clean());
    }

    [Theory]
    [InlineData("10.0.1.0/30: {}", true)]
    [InlineData("10.0.1.1/24: {}", true)]
    [InlineData("10.0.1.1: {}", false)]
    public void An_entry_that_names_an_address_is_told_to_name_the_link(string entry, bool isError)
    {
        var diagnostic = Assert.Single(Read(WithInterfaces("eth0:", entry)).Diagnostics);

        Assert.Equal(isError, diagnostic.IsError);
        Assert.Contains("entries name links, not addresses", diagnostic.Message);
    }

    [Fact]
    public void What_is_left_out_takes_its_default()
    {
        var router = Read(WithInterfaces("eth0:", "eth1: {hello-interval: 3}")).Clean();

        Assert.Equal(("10.255.0.1", new KernelSettings()), (router.Name, router.Kernel));
        Assert.Equal(new InterfaceSettings { Authentication = AuthenticationSettings.None, HasDefaultType = true }, router.Settings());
        Assert.Equal(12u, router.Settings("eth1").DeadInterval);
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("router-id", "\uFEFF---\nrouter-id")]
    [InlineData("hmac-sha-256", "HMAC-SHA256")]
    [InlineData("hmac-sha-256", "sha256")]
    [InlineData("point-to-point", "P2P")]
    [InlineData("cryptographic", "Cryptographic")]
    [InlineData("rfc2104", "RFC 2104")]
    [InlineData("true", "YES")]
    [InlineData("0.0.0.1:", "1:")]
    [InlineData("cost: 20", "cost: '20'")]
    [InlineData("cost: 20", "cost:\t0x14")]
    [InlineData("hello-interval: 2", "hello-interval: 2s")]
    [InlineData("hello-interval: 2", "hello-interval: 2000 ms")]
    [InlineData("dead-interval: 60", "dead-interval: 1m")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02 00:00:00Z")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02t00:00:00.000z")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02 00:00 UTC")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02T05:30:00+05:30")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02 02:00 +02:00")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02 02:00:00 +0200")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-01 19:00:00-05")]
    [InlineData("secret: hunter", "secret-hex: 0x68:75:6E 746572")]
    [InlineData("secret: hunter", "secret: !!str hunter")]
    public void Another_spelling_gives_the_same_router(string clean, string typed) =>
        Assert.Equal(Read(Full).Clean(), Read(Full.Replace(clean, typed)).Clean());

    [Theory]
    [InlineData("10.255.0.1", "10.255.1", 1, "four octets")]
    [InlineData("10.255.0.1", "0.0.0.0", 1, "not 0.0.0.0")]
    [InlineData("core-1", "../etc", 2, "no valid name")]
    [InlineData("core-1", "null", 2, "has no value")]
    [InlineData("table: 100", "table: 255", 3, "local addresses")]
    [InlineData("hmac-sha-256", "hmac-md5", 7, "`hmac-sha-512`")]
    [InlineData("2027-01-02T00:00:00Z", "2027-01-02 00:00:00", 12, "no time zone")]
    [InlineData("2027-01-02T00:00:00Z", "01/02/2027", 12, "not a valid time")]
    [InlineData("2027-01-02T00:00:00Z", "2027-02-30", 12, "not a valid time")]
    [InlineData("2027-07-01T00:00:00Z", "2027-01-02", 13, "would never serve")]
    [InlineData("0.0.0.1:", "backbone:", 16, "no area ID")]
    [InlineData("north/eth0", "eth[0-3]", 19, "no interface name")]
    [InlineData("north/eth0", "sixteen-letters-", 19, "no interface name")]
    [InlineData("point-to-point", "broadcast", 21, "only a point-to-point")]
    [InlineData("unnumbered: true", "unnumbered: maybe", 21, "`true` or `false`")]
    [InlineData("cost: 20", "cost: 0", 22, "from 1 to 65535")]
    [InlineData("cost: 20", "cost: 65536", 22, "from 1 to 65535")]
    [InlineData("cost: 20", "cost: 020", 22, "leading zero")]
    [InlineData("cost: 20", "cost:", 22, "has no value")]
    [InlineData("cost: 20", "cost: [20]", 22, "single value")]
    [InlineData("priority: 3", "priority: 256", 23, "from 0 to 255")]
    [InlineData("priority: 3", "cost: 3", 23, "duplicate key: it is also on line 22")]
    [InlineData("hello-interval: 2", "hello-interval: 1500ms", 24, "whole number of seconds")]
    [InlineData("dead-interval: 60", "dead-interval: 2", 25, "not longer than")]
    [InlineData("router-id", "router_id", 1, "unknown key `router_id`. Did you mean `router-id`?")]
    [InlineData("secret:", "secert:", 8, "Did you mean `secret`?")]
    [InlineData("hello-interval", "hello", 24, "The nearest valid name is `hello-interval`")]
    [InlineData("priority: 3", "mpls: 3", 23, "unknown key `mpls`; here may stand")]
    [InlineData("areas:", "areas:\n  1: {interfaces: {north/lo: {passive: true}}}", 17, "duplicate area")]
    public void One_mistake_gives_one_error_on_its_line(string right, string wrong, int line, string words) =>
        Assert.Equal(line, Read(Full.Replace(right, wrong)).OnlyError(words).Line);

    [Fact]
    public void All_errors_are_reported_in_the_order_of_the_file()
    {
        var errors = Read(WithInterfaces("eth0: {priority: x, cost: 0}", "eth1: {helo-interval: 1}")).Diagnostics;

        Assert.Equal([(6, 24), (6, 33), (7, 14)], errors.Select(error => (error.Line, error.Column)));
        Assert.Equal("r.yaml:7:14: error: unknown key `helo-interval`. Did you mean `hello-interval`?", errors[2].ToString());
    }

    [Fact]
    public void One_interface_under_two_spellings_is_a_duplicate() =>
        Read(WithInterfaces("eth0:", "default/eth0:")).OnlyError("duplicate interface: eth0 is also on line 6");

    [Fact]
    public void Only_a_passive_interface_may_lack_authentication() =>
        Read("{router-id: 1.1.1.1, areas: {0: {interfaces: {lo: {passive: true}, eth0: {}}}}}").OnlyError("eth0 has no `authentication`");

    [Fact]
    public void The_nearest_authentication_applies_and_each_password_is_a_chain()
    {
        const string Text = """
            router-id: 1.1.1.1
            authentication: {mode: simple, password: router}
            areas:
              0:
                authentication: {mode: simple, password: area}
                interfaces:
                  eth0:
                  eth1: {authentication: {mode: simple, password-env: OWN}}
            """;
        var router = Read(Text, stored: "own").Clean();

        Assert.Equal(new Key(new(0), Algorithm.None, Secret.FromText("area")), router.FirstKey());
        Assert.Equal(Secret.FromText("own"), router.Settings("eth1").Authentication.Chain.Keys[0].Secret);
        Assert.Equal(["password of the router", "password of area 0.0.0.0", "password of eth1"], router.KeyChains.Select(c => c.Name));
    }

    [Theory]
    [InlineData("none", "must be a map")]
    [InlineData("{key-chain: main}", "`mode` is missing")]
    [InlineData("{mode: md5}", "`cryptographic`")]
    [InlineData("{mode: extended}", "`key-chain` is missing")]
    [InlineData("{mode: extended, key-chain: main}", "no key chain has this name")]
    [InlineData("{mode: extended, password: abc}", "`mode: simple` only")]
    [InlineData("{mode: simple}", "needs a password")]
    [InlineData("{mode: simple, password: abc, key-chain: main}", "Keep one")]
    public void A_wrong_authentication_is_reported_once_however_many_inherit_it(string block, string words) =>
        Read(WithInterfaces("eth0:", "eth1:").Replace("{mode: none}", block)).OnlyError(words);

    [Fact]
    public void A_secret_under_mode_none_is_a_warning() => Read(WithKeys("none", Key(1))).OnlyWarning("unauthenticated");

    [Fact]
    public void Keys_are_read_from_a_router_file_whatever_else_is_wrong_with_it()
    {
        var text = Full.Replace("cost: 20", "colour: red") + "\n      eth1: {authentication: {mode: simple, password: abc}}";
        var chains = ConfigurationReader.ReadKeys("k.yaml", text, NoSecrets, Now.AddYears(9)).Clean().Chains;

        var password = new KeyChain("password of eth1", [new(new(0), Algorithm.None, Secret.FromText("abc"))]);
        Assert.Equal([Read(Full).Clean().KeyChains[0], password], chains);
    }

    [Theory]
    [InlineData("keychains: {}", "has no keys")]
    [InlineData("key-chains: {a: [{id: 1, secret: s}]}", "no `algorithm`")]
    public void A_key_file_that_can_verify_no_digest_says_so(string text, string words) =>
        ConfigurationReader.ReadKeys("k.yaml", text, NoSecrets, Now).OnlyWarning(words);
}
