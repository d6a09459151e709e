using Pawl.Protocol.Authentication;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class KeyRulesTests
{
    [Fact]
    public void A_key_id_has_8_bits_under_cryptographic_and_32_under_extended()
    {
        Read(WithKeys("cryptographic", Key(0), Key(255))).Clean();
        Read(WithKeys("cryptographic", Key(256))).OnlyError("from 0 to 255");
        Read(WithKeys("extended", Key(uint.MaxValue))).Clean();
        Read(WithKeys("extended", Key(uint.MaxValue + 1L))).OnlyError("from 0 to 4294967295");
    }

    [Fact]
    public void Two_keys_of_a_chain_cannot_share_an_id() => Read(WithKeys("extended", Key(1), Key(1))).OnlyError("line 4 has the id 1 too");

    [Fact]
    public void Extended_has_no_md5() => Read(WithSecret("secret: s", "extended", "md5")).OnlyError("`mode: extended` does not have");

    [Fact]
    public void Only_simple_does_without_an_algorithm()
    {
        Read(WithKeys("simple", "{id: 300, secret: s}")).Clean();
        Read(WithKeys("cryptographic", "{id: 1, secret: s}")).OnlyError("no `algorithm`");
    }

    [Fact]
    public void A_gap_between_send_lifetimes_is_an_error_unless_a_sending_key_bridges_it()
    {
        string[] keys = [Key(2, "send-from: 2027-06-01T00:00:01Z"), Key(1, "send-until: 2027-06-01")];

        Assert.Equal(4, Read(WithKeys("extended", keys)).OnlyError("gap between the `send-until` of key 1").Line);
        Read(WithKeys("extended", [.. keys, Key(3, "direction: in")])).OnlyError("gap");
        Read(WithKeys("extended", [.. keys, Key(3, "send-until: 2027-07-01")])).Clean();
        Read(WithKeys("extended", Key(1, "send-until: 2027-06-01"), Key(2, "send-from: 2027-06-01"))).Clean();
    }

    [Theory]
    [InlineData("accept-from: 2027-01-02, send-from: 2027-01-01", "sent before it is accepted")]
    [InlineData("accept-until: 2028-01-01", "sent after it is no longer accepted")]
    [InlineData("direction: in", "no key to send with")]
    [InlineData("direction: out, accept-until: 2028-01-01", "no key to accept with")]
    [InlineData("send-from: 2028-01-01", "sends nothing until 2028-01-01T00:00:00Z")]
    [InlineData("send-until: 2027-01-01, accept-until: 2027-01-02", "has expired and stays in use")]
    public void A_chain_that_will_not_serve_as_hoped_is_a_warning(string settings, string words) =>
        Read(WithKeys("extended", Key(1, settings))).OnlyWarning(words);

    [Theory]
    [InlineData("cryptographic", "sha256", 32, "", false)]
    [InlineData("cryptographic", "sha256", 33, "", true)]
    [InlineData("cryptographic", "sha256", 64, "", true)]
    [InlineData("cryptographic", "sha256", 65, "", false)]
    [InlineData("cryptographic", "sha512", 128, "", true)]
    [InlineData("cryptographic", "sha256", 40, ", key-preparation: rfc5709", false)]
    [InlineData("extended", "sha256", 40, "", false)]
    public void A_secret_that_peers_prepare_differently_needs_a_choice(string mode, string algorithm, int length, string more, bool warns)
    {
        var reading = Read(WithKeys(mode, $"{{id: 1, algorithm: {algorithm}, secret: {new string('s', length)}{more}}}"));

        if (warns)
            reading.OnlyWarning("key-preparation: rfc2104");
        else
            reading.Clean();
    }

    [Fact]
    public void An_md5_secret_over_16_bytes_is_kept_whole_with_a_warning()
    {
        Read(WithSecret("secret: 0123456789abcdef", "cryptographic", "md5")).Clean();
        var reading = Read(WithSecret("secret: 0123456789abcdefg", "cryptographic", "md5"));

        reading.OnlyWarning("cut to 16 bytes");
        Assert.Equal(Secret.FromText("0123456789abcdefg"), reading.Value!.FirstKey().Secret);
    }

    [Fact]
    public void A_password_over_8_bytes_is_cut_with_a_warning()
    {
        var reading = Read(WithInterfaces("eth0: {authentication: {mode: simple, password: 123456789}}"));

        reading.OnlyWarning("cut to 8 bytes");
        Assert.Equal(Secret.FromText("12345678"), reading.Value!.FirstKey().Secret);
        Read(WithSecret("secret: 123456789", "simple")).OnlyWarning("cut to 8 bytes");
    }

    [Fact]
    public void Unnumbered_extended_interfaces_cannot_share_a_secret_even_across_chains()
    {
        Read(Unnumbered("extended", "eth1", "one")).OnlyError("eth1 and eth0 (line 8) are unnumbered and share a secret");
        Read(Unnumbered("extended", "eth1", "two")).Clean();
        Read(Unnumbered("cryptographic", "eth1", "one")).Clean();
    }

    [Fact]
    public void A_pattern_of_unnumbered_extended_interfaces_shares_its_secret_with_itself() =>
        Read(Unnumbered("extended", "tun*", "two")).OnlyError("tun* can match several");

    [Fact]
    public void A_chain_holds_512_keys_and_no_more()
    {
        string[] keys = [.. Enumerable.Range(1, 513).Select(id => Key(id))];

        Read(WithKeys("extended", keys[1..])).Clean();
        Read(WithKeys("extended", keys)).OnlyError("more than 512 keys");
        Read(WithKeys("extended")).OnlyError("has no keys");
    }

    private static string Unnumbered(string mode, string second, string secondSecret) => $$"""
        router-id: 1.1.1.1
        key-chains:
          a: [{id: 1, algorithm: sha256, secret: one}, {id: 2, algorithm: sha512, secret: one}]
          b: [{id: 9, algorithm: sha256, secret: {{secondSecret}}}]
        areas:
          0:
            interfaces:
              eth0: {type: p2p, unnumbered: true, authentication: {mode: {{mode}}, key-chain: a} }
              {{second}}: {type: p2p, unnumbered: true, authentication: {mode: {{mode}}, key-chain: b} }
              eth9: {type: p2p, authentication: {mode: {{mode}}, key-chain: a} }
        """;
}
