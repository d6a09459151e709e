using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Silo.Tests.Management;

/// <summary>What the tables and the forecast say of one interface with one neighbor, at each step of a change of mode.</summary>
public sealed class ModeChangeTests
{
    private const string None = "mode: none";
    private const string Md5 = "mode: cryptographic, key-chain: md5";
    private const string Hmac = "mode: cryptographic, key-chain: hmac";
    private const string Extended = "mode: extended, key-chain: new";
    private const string And = ", also-accept: ";
    private const string Md5AndHmac = $"{Md5}{And}[{{{Hmac}}}]";
    private const string Md5AndExtended = $"{Md5}{And}[{{{Extended}}}]";
    private const string ExtendedAndMd5 = $"{Extended}{And}[{{{Md5}}}]";

    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch;

    [Theory]
    [InlineData(Md5, Strength.Md5, Md5AndExtended, null)]
    [InlineData(None, Strength.None, $"{None}{And}[{{{Md5}}}]", null)]
    [InlineData(Md5, Strength.Md5, Extended, "list `cryptographic` with chain md5 under `also-accept`")]
    [InlineData(Md5, Strength.Md5, Hmac, "its key 1 would no longer be accepted")]
    [InlineData(Md5AndExtended, Strength.Md5, ExtendedAndMd5, "unless the neighbor already accepts `extended` with chain new")]
    [InlineData(Md5AndExtended, Strength.Extended, ExtendedAndMd5, null)]
    [InlineData(Md5AndExtended, Strength.Extended, Md5, "list `extended` with chain new under `also-accept`")]
    [InlineData(ExtendedAndMd5, Strength.Md5, Extended, "list `cryptographic` with chain md5 under `also-accept`")]
    [InlineData(ExtendedAndMd5, Strength.Extended, Extended, null)]
    [InlineData(ExtendedAndMd5, Strength.Extended, Md5AndExtended, "pawl clear replay")]
    [InlineData(ExtendedAndMd5, Strength.Md5, Md5AndExtended, "pawl clear replay")]
    [InlineData(Md5AndHmac, Strength.Hmac, Md5AndHmac, null)]
    [InlineData(Md5AndHmac, Strength.Hmac, Hmac, null)]
    [InlineData(Md5AndHmac, Strength.Hmac, $"{Md5}{And}[{{{Hmac}, follow: false}}]", "unless the neighbor accepts `cryptographic`")]
    public void The_forecast_names_only_the_steps_that_may_end_the_adjacency(string before, Strength heard, string after, string? reason)
    {
        var drops = DropForecast.For(Survey(before, heard), Read(after), Now);

        if (reason is null)
            Assert.Empty(drops);
        else
            Assert.Contains(reason, Assert.Single(drops).Reason);
    }

    [Theory]
    [InlineData(Md5AndExtended, Strength.Md5, "md5 sending, hmac idle, new waiting")]
    [InlineData(Md5AndExtended, Strength.Extended, "md5 sending, hmac idle, new in-use")]
    [InlineData(ExtendedAndMd5, Strength.Md5, "md5 in-use, hmac idle, new sending")]
    [InlineData(ExtendedAndMd5, Strength.Extended, "md5 removable, hmac idle, new sending")]
    public void The_old_key_can_go_once_no_neighbor_uses_it(string settings, Strength heard, string statuses) => Assert.Equal(
        statuses, string.Join(", ", KeyRows.Of(Survey(settings, heard), Now).Select(key => $"{key.Chain} {key.Status.Name()}")));

    [Fact]
    public void The_rows_give_the_neighbors_mode_and_who_needs_the_weaker_one()
    {
        var survey = Survey(ExtendedAndMd5, Strength.Md5);

        var neighbor = Assert.Single(RouterRows.Neighbors(survey));
        Assert.Equal((AuthenticationMode.Cryptographic, Algorithm.Md5), (neighbor.Authentication, neighbor.Algorithm));
        Assert.Null(neighbor.BootCount);
        var also = Assert.Single(Assert.Single(RouterRows.Interfaces(survey)).AlsoAccept!);
        Assert.Equal(("md5", true, neighbor.RouterId), (also.KeyChain, also.Weaker, Assert.Single(also.Neighbors).RouterId));
    }

    [Fact]
    public void An_interface_that_has_followed_shows_what_it_sends()
    {
        var row = Assert.Single(RouterRows.Interfaces(Survey(Md5AndHmac, Strength.Hmac)));

        Assert.Equal(("hmac", "md5"), (row.KeyChain, Assert.Single(row.AlsoAccept!).KeyChain));
    }

    [Fact]
    public void An_interface_on_a_silo_of_the_first_release_says_that_it_ignores_the_list() =>
        Assert.Contains("ignores `also-accept`", Assert.Single(RouterRows.Interfaces(Survey(ExtendedAndMd5, heard: null))).Hint);

    /// <param name="heard">Null for a silo of release 0.1.0.</param>
    private static RouterSurvey Survey(string authentication, Strength? heard)
    {
        var router = Read(authentication);
        ValueList<Link> links = [new("eth0", 2, 1500, true, false, [LinkAddress.Parse("10.0.1.1/24")])];
        var plan = InterfacePlan.For(
            router.For(RoutingProtocol.Ospfv2),
            new Dictionary<EdgeName, ValueList<Link>> { [EdgeName.Default] = links },
            new Dictionary<InterfaceName, VirtualPath>()).Values.Single();
        var proof = heard is { IsNumbered: true } ? new Proof(new(7), new(default, new(1)), default) : (Proof?)null;
        var neighbor = new NeighborView(
            new(RouterId.Parse("10.255.0.2"), IpAddress.Parse("10.0.1.2")),
            new() { State = NeighborState.Full, Proof = proof, Heard = heard },
            default,
            0,
            null);
        var status = new InterfaceStatus(InterfaceState.Dr, default, null, 1, 1, 0, 0, new Dictionary<Verdict, long>(), null, [neighbor])
        {
            Sending = heard is null ? null : ModeFollowing.Choose(plan.Settings.Authentication, null, [heard], true, Now).Strongest,
        };
        var planned = new PlannedInterface(plan, InterfaceState.Dr, null);
        return new("r", new("silo", router, [new(EdgeName.Default, links)], [planned], []), [new(planned, new("silo", 1, status, []))]);
    }

    private static RouterConfiguration Read(string authentication) => new ConfigurationSource("test", $$"""
        router-id: 10.255.0.1
        key-chains:
          md5: [{id: 1, algorithm: md5, secret: s1}]
          hmac: [{id: 1, algorithm: hmac-sha-256, secret: s2}]
          new: [{id: 1, algorithm: hmac-sha-256, secret: s3}]
        authentication: { {{authentication}} }
        areas: {0: {interfaces: {eth0: } } }
        """, []).Read(Now).Value!;
}
