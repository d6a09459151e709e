using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Lsas;

/// <summary>The bodies are written by hand from the figures of RFC 5340 A.4.</summary>
public sealed class V3LsaTests
{
    private const string Net48 = "20010db8c0010000";

    private static readonly LsaFormat Format = RoutingProtocol.Ospfv3.Dialect.Lsas;

    [Theory]
    [InlineData(0x2001, "01000013" + "0200000a0000000100000002c0000204", "area-border, transit 192.0.2.4 (0.0.0.1) cost 10")]
    [InlineData(0x2002, "00000013" + "c0000204c0000203", "routers 192.0.2.4 192.0.2.3")]
    [InlineData(0x2003, "00000004" + "30000000" + Net48, "2001:db8:c001::/48, metric 4")]
    [InlineData(0x2003, "00000001" + "00010000", "::/0, no-unicast, metric 1")]
    [InlineData(0x2004, "00000013" + "0000000e" + "c0000207", "router 192.0.2.7, metric 14")]
    [InlineData(0x4005, "05000002" + "30000000" + Net48 + "00000007", "2001:db8:c001::/48, type 2, metric 2, tag 7")]
    [InlineData(
        0x2007,
        "02000002" + "30080000" + Net48 + "20010db8000000000000000000000001",
        "2001:db8:c001::/48, propagate, type 1, metric 2, via 2001:db8::1")]
    [InlineData(
        0x0008, "01000013" + "fe800000000000000000000000000003" + "00000001" + "30000000" + Net48, "interface fe80::3, 2001:db8:c001::/48")]
    [InlineData(0x2009, "00012002" + "00000001" + "c0000204" + "30000005" + Net48, "of network 0.0.0.1, 2001:db8:c001::/48 cost 5")]
    [InlineData(0x000b, "0001000400000078" + "0002000101000000", "grace period 120 s, reason software-restart")]
    [InlineData(0xa00c, "0007000477657374", "name west")]
    [InlineData(0xc0ff, "01020304", "LS type 0xc0ff")]
    public void Each_type_is_decoded(int type, string body, string text)
    {
        var lsa = Read(type, body);

        Assert.Equal(Verdict.Ok, lsa.Check());
        Assert.Equal(text, LsaDetails.Of(lsa).ToString());
    }

    [Theory]
    [InlineData(0x2001, "")]
    [InlineData(0x2001, "01000013" + "0200000a00000001")]
    [InlineData(0x2002, "")]
    [InlineData(0x2003, "00000004")]
    [InlineData(0x2003, "00000004" + "30000000" + "20010db8")]
    [InlineData(0x2003, "00000004" + "81000000" + Net48 + Net48 + Net48)]
    [InlineData(0x2004, "00000013" + "0000000e")]
    [InlineData(0x4005, "01000002" + "30000000" + Net48)]
    [InlineData(0x2007, "02000002" + "30000000" + Net48 + Net48)]
    [InlineData(0x0008, "01000013" + "fe800000000000000000000000000003" + "ffffffff")]
    [InlineData(0x2009, "00002002" + "00000001" + "c0000204" + "30000005" + Net48)]
    public void A_body_of_the_wrong_shape_is_malformed(int type, string body) =>
        Assert.Equal(Verdict.MalformedLsa, Read(type, body).Check());

    [Fact]
    public void Every_ls_type_is_written_as_it_was_read() => Assert.All(
        Enumerable.Range(0, 0x1_0000).Chunk(256),
        fields => Assert.Equal(fields, fields.Select(field => (int)Format.TypeField(TypeOf(field), OspfOptions.None))));

    [Theory]
    [InlineData(0x2009, FloodingScope.Area)]
    [InlineData(0x4005, FloodingScope.AutonomousSystem)]
    [InlineData(0x0008, FloodingScope.Link)]
    [InlineData(0x2020, FloodingScope.Link)]
    [InlineData(0x4020, FloodingScope.Link)]
    [InlineData(0xa020, FloodingScope.Area)]
    [InlineData(0xc020, FloodingScope.AutonomousSystem)]
    [InlineData(0xe020, FloodingScope.None)]
    public void An_unknown_type_leaves_its_link_only_with_the_u_bit(int type, FloodingScope scope) =>
        Assert.Equal(scope, TypeOf(type).Scope);

    [Fact]
    public void The_ipv4_instance_has_its_addresses_in_the_first_bytes_and_ignores_longer_prefixes()
    {
        var format = RoutingProtocol.Ospfv3Ipv4.Dialect.Lsas;
        var path = new ExternalPath(IsType2: true, 2, IpAddress.Parse("10.0.0.1"), Tag: 0);
        const string Body = "06000002" + "18000000" + "c0000200" + "0a000001000000000000000000000000";

        Assert.Equal(Convert.FromHexString(Body), format.External(LsaType.External, Prefix.Parse("192.0.2.0/24"), path).Body);
        Assert.Equal(path, format.PathOf(Read(0x4005, Body, RoutingProtocol.Ospfv3Ipv4)));
        Assert.Null(format.PrefixOf(Read(0x2003, "00000004" + "30000000" + Net48, RoutingProtocol.Ospfv3Ipv4)));
    }

    /// <summary>Neighbors keep these through a restart, so another release must come to the same.</summary>
    [Fact]
    public void Interface_ids_and_link_state_ids_never_change()
    {
        var name = Protocol.Configuration.InterfaceName.Parse("eth0");

        Assert.Equal(1739757348u, RoutingProtocol.Ospfv3.Dialect.NumberInterfaces([name])(name));
        Assert.Equal(4081809637u, Format.IdsFor(Prefix.Parse("2001:db8::/32")).First().Value);
        Assert.Equal(0u, Format.IdsFor(Prefix.Parse("::/0")).First().Value);
    }

    private static LsaType TypeOf(int field) => Format.KeyIn([0, 0, (byte)(field >> 8), (byte)field, .. new byte[8]]).Type;

    private static Lsa Read(int type, string body, RoutingProtocol protocol = RoutingProtocol.Ospfv3) =>
        Lsa.Create(new(TypeOf(type), default, new(1)), OspfOptions.None, LsaSequence.Initial, Convert.FromHexString(body), protocol);
}
