using System.Text.Json;
using CsCheck;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Packets;

namespace Pawl.Protocol.Tests.Values;

public class ValueTests
{
    [Fact]
    public void Addresses_ids_and_prefixes_read_back_from_their_text() => Gen.Select(Arbitrary.Word, Gen.Int[0, 32]).ForAll(sample =>
    {
        var (bits, length) = sample;
        AssertReadsBack(new Ipv4Address(bits));
        AssertReadsBack(new RouterId(bits));
        AssertReadsBack(new AreaId(bits));
        AssertReadsBack(new Prefix(new(bits), length));
    });

    [Theory]
    [InlineData("")]
    [InlineData("10.1")]
    [InlineData("010.0.0.1")]
    [InlineData("10.0.0.256")]
    [InlineData("10.0.0.1.")]
    [InlineData("1.2.3.4.5")]
    [InlineData(" 10.0.0.1")]
    [InlineData("10.0.0.+1")]
    [InlineData("0x0a.0.0.1")]
    [InlineData("10.0.0.\u0661")]
    public void Only_four_plain_decimal_octets_are_an_address(string text) => Assert.False(Ipv4Address.TryParse(text, out _));

    [Theory]
    [InlineData("0", "0.0.0.0")]
    [InlineData("256", "0.0.1.0")]
    [InlineData("4294967295", "255.255.255.255")]
    [InlineData("4294967296", null)]
    [InlineData("-1", null)]
    public void An_area_may_be_a_plain_number(string text, string? area) =>
        Assert.Equal(area, AreaId.TryParse(text, out var parsed) ? parsed.ToString() : null);

    [Theory]
    [InlineData("10.0.0.1/24")]
    [InlineData("10.0.0.0/33")]
    [InlineData("10.0.0.0/")]
    [InlineData("10.0.0.0")]
    public void A_prefix_needs_a_length_and_no_host_bits(string text) => Assert.False(Prefix.TryParse(text, out _));

    [Theory]
    [InlineData("0.0.0.0", "0.0.0.0/0")]
    [InlineData("255.255.254.0", "10.1.2.0/23")]
    [InlineData("255.255.255.255", "10.1.3.3/32")]
    [InlineData("255.0.255.0", null)]
    public void Only_a_contiguous_mask_makes_a_prefix(string mask, string? prefix) =>
        Assert.Equal(prefix, Prefix.FromMask(Ipv4Address.Parse("10.1.3.3"), Ipv4Address.Parse(mask))?.ToString());

    [Theory]
    [InlineData("10.1.1.255", false)]
    [InlineData("10.1.2.0", true)]
    [InlineData("10.1.3.255", true)]
    [InlineData("10.1.4.0", false)]
    public void A_prefix_contains_its_first_and_last_address_and_no_more(string address, bool contained) =>
        Assert.Equal(contained, Prefix.Parse("10.1.2.0/23").Contains(Ipv4Address.Parse(address)));

    [Fact]
    public void Lists_with_the_same_items_in_the_same_order_are_equal()
    {
        ValueList<int> list = [1, 2];

        Assert.True(list == Enumerable.Range(1, 2).ToValueList());
        Assert.Equal(list.GetHashCode(), Enumerable.Range(1, 2).ToValueList().GetHashCode());
        Assert.False(list == ValueList.Create([2, 1]));
        Assert.True(default == ValueList.Create<int>([]));
    }

    [Fact]
    public void Enums_are_spelled_as_the_configuration_and_scripts_spell_them()
    {
        Assert.Equal("none md5 hmac-sha-1 hmac-sha-256 hmac-sha-384 hmac-sha-512", Spelled<Algorithm>());
        Assert.Equal("hello database-description link-state-request link-state-update link-state-ack", Spelled<PacketType>());
        Assert.StartsWith(
            "ok malformed bad-checksum auth-type-mismatch bad-password unknown-key key-not-valid bad-digest replayed unverified",
            Spelled<Verdict>(),
            StringComparison.Ordinal);
    }

    private static string Spelled<T>()
        where T : struct, Enum => string.Join(' ', Enum.GetValues<T>().Select(value => value.Name()));

    private static void AssertReadsBack<T>(T value)
        where T : struct, ITextValue<T>
    {
        Assert.Equal(value, TextValue.Parse<T>($"{value}"));
        Assert.Equal(value, JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value)));
    }
}
