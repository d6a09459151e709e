using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Configuration;

public class AlsoAcceptTests
{
    private const string Md5 = "mode: cryptographic, key-chain: md5";
    private const string Hmac = "mode: cryptographic, key-chain: hmac";
    private const string Extended = "mode: extended, key-chain: new";

    [Fact]
    public void Every_mode_may_be_listed_and_those_that_bird_and_frr_have_are_followed()
    {
        var router = Read("mode: none", $"[{{{Extended}}}, {{mode: simple, password: pw}}, {{{Md5}}}, {{{Hmac}, follow: false}}]").Clean();

        Assert.Equal(
            [(Strength.None, false), (Strength.Simple, true), (Strength.Md5, true), (Strength.Hmac, false), (Strength.Extended, false)],
            router.Settings().Authentication.Modes().Select(accepted => (accepted.Strongest, accepted.Follow)));
        Assert.Equal(["md5", "hmac", "new"], router.ChainsInUse().Select(chain => chain.Name));
    }

    [Fact]
    public void A_weaker_mode_is_not_followed_and_has_its_own_strictness()
    {
        var settings = Read(Extended, $"[{{{Md5}, strict-sequence: true}}]").Clean().Settings().Authentication;

        Assert.Equal((true, false), (Assert.Single(settings.AlsoAccept).StrictSequence, settings.AlsoAccept[0].Follow));
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("null")]
    public void An_empty_list_is_no_list(string list) => Assert.Empty(Read(Extended, list).Clean().Settings().Authentication.AlsoAccept);

    [Theory]
    [InlineData(Extended, $"[{{{Extended}}}]", "`extended` with chain new is accepted already")]
    [InlineData(Extended, "[{mode: none}, {mode: none}]", "`none` is accepted already")]
    [InlineData(Extended, "[{mode: extended, key-chain: hmac}]", "put the old and the new in one chain")]
    [InlineData(Hmac, "[{mode: cryptographic, key-chain: new}]", "one chain of MD5 keys and one of HMAC keys")]
    [InlineData("mode: simple, password: a", "[{mode: simple, password: b}]", "put both in one key chain")]
    [InlineData(Extended, "[cryptographic]", "must be a map. Write `{mode: cryptographic, key-chain: NAME}`")]
    [InlineData(Extended, "{mode: none}", "must be a list")]
    [InlineData(Extended, "[{key-chain: md5}]", "`mode` is missing")]
    [InlineData(Extended, "[{mode: cryptographic}]", "`key-chain` is missing")]
    [InlineData(Extended, "[{mode: cryptographic, key-chain: md6}]", "no key chain has this name")]
    [InlineData(Extended, "[{mode: none, also-accept: []}]", "unknown key")]
    [InlineData(Hmac, "[{mode: extended, key-chain: md5}]", "which `mode: extended` does not have")]
    public void A_senseless_list_is_an_error(string own, string list, string words) => Read(own, list).OnlyError(words);

    [Theory]
    [InlineData(Extended, $"[{{{Md5}, follow: true}}]", "never follows its neighbors into a weaker mode")]
    [InlineData(Md5, "[{mode: simple, password: s1}]", "travels in clear")]
    [InlineData("mode: simple, password: s1", $"[{{{Md5}}}]", "travels in clear")]
    [InlineData(Extended, "[{mode: none, key-chain: md5}]", "uses no secret")]
    public void A_doubtful_list_is_a_warning(string own, string list, string words) => Read(own, list).OnlyWarning(words);

    [Fact]
    public void A_chain_that_is_only_accepted_needs_no_key_to_send_with_unless_it_is_to_be_followed()
    {
        Sample.Read(Text(Extended, $"[{{{Md5}}}]").Replace("s1", "s1, direction: in")).Clean();
        Sample.Read(Text("mode: none", $"[{{{Md5}, follow: true}}]").Replace("s1", "s1, direction: in")).OnlyWarning("cannot follow");
    }

    [Fact]
    public void Ospfv3_leaves_out_what_it_lacks_from_a_shared_block_and_refuses_it_in_its_own()
    {
        var text = Text(Extended, $"[{{{Md5}}}, {{mode: simple, password: pw}}, {{mode: none}}]") + "\nprotocols: [ospfv2, ospfv3]";
        var router = Sample.Read(text).Clean();

        Assert.Equal(3, router.For(RoutingProtocol.Ospfv2).Settings().Authentication.AlsoAccept.Count);
        Assert.Equal(AuthenticationMode.None, Assert.Single(router.For(RoutingProtocol.Ospfv3).Settings().Authentication.AlsoAccept).Mode);
        Sample.Read($"{text}\nospfv3: {{authentication: {{{Extended}, also-accept: [{{{Md5}}}]}}}}")
            .OnlyError("ospfv3 has no `cryptographic` with MD5");
    }

    [Fact]
    public void Unnumbered_links_may_not_share_the_secret_of_an_accepted_extended_either()
    {
        const string Unnumbered = "{type: point-to-point, unnumbered: true}";

        Sample.Read(Text(Md5, $"[{{{Extended}}}]").Replace("eth0: ", $"eth0: {Unnumbered}, eth1: {Unnumbered}"))
            .OnlyError("are unnumbered and share a secret");
    }

    private static Reading<RouterConfiguration> Read(string own, string list) => Sample.Read(Text(own, list));

    private static string Text(string own, string list) => $$"""
        router-id: 10.255.0.1
        key-chains:
          md5: [{id: 1, algorithm: md5, secret: s1}]
          hmac: [{id: 1, algorithm: hmac-sha-256, secret: s2}]
          new: [{id: 1, algorithm: hmac-sha-256, secret: s3}]
        authentication: { {{own}}, also-accept: {{list}} }
        areas: {0: {interfaces: {eth0: } } }
        """;
}
