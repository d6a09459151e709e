namespace Pawl.Protocol.Tests.Values;

public sealed class Ipv6ValueTests
{
    [Theory]
    [InlineData("2001:DB8:0:0::1", "2001:db8::1")]
    [InlineData("::", "::")]
    [InlineData("10.0.0.1", "10.0.0.1")]
    [InlineData("fe80::1%eth0", null)]
    [InlineData("[::1]", null)]
    [InlineData("[::1]:80", null)]
    [InlineData("1::2::3", null)]
    [InlineData("10.1", null)]
    public void An_address_is_read_only_in_its_plain_form(string text, string? written) =>
        Assert.Equal(written, IpAddress.TryParse(text, out var address) ? address.ToString() : null);

    [Theory]
    [InlineData("::/0", true)]
    [InlineData("2001:db8::/32", true)]
    [InlineData("fd00::1/128", true)]
    [InlineData("64:ff9b::/96", true)]
    [InlineData("::1/128", false)]
    [InlineData("::ffff:10.0.0.1/128", false)]
    [InlineData("fe80::/64", false)]
    [InlineData("ff02::5/128", false)]
    public void Loopback_mapped_link_local_and_multicast_prefixes_are_not_routed(string prefix, bool isRoutable) =>
        Assert.Equal(isRoutable, Prefix.Parse(prefix).IsRoutable);

    [Theory]
    [InlineData("2001:db8::1/64")]
    [InlineData("2001:db8::/129")]
    [InlineData("10.0.0.0/33")]
    public void A_prefix_has_no_host_bits_and_is_no_longer_than_its_address(string text) => Assert.False(Prefix.TryParse(text, out _));

    [Fact]
    public void The_two_families_never_meet()
    {
        string[] sorted = ["0.0.0.0/0", "0.0.0.1/32", "10.0.0.0/8", "::/0", "::1/128", "2001:db8::/32", "2001:db8::/33"];
        PrefixMap<string> map = new();
        foreach (var text in sorted.Reverse())
            map[Prefix.Parse(text)] = text;

        Assert.Equal(sorted, map.Keys.Order().Select(prefix => map[prefix]));
        Assert.False(Prefix.Default(IpFamily.Ipv4).Contains(IpAddress.Parse("::1")));
        Assert.False(Prefix.Default(IpFamily.Ipv6).Contains(IpAddress.Parse("0.0.0.1")));
        Assert.True(Prefix.Parse("2001:db8::/65").Contains(IpAddress.Parse("2001:db8::7fff:0:0:1")));
        Assert.False(Prefix.Parse("2001:db8::/65").Contains(IpAddress.Parse("2001:db8::8000:0:0:1")));
    }
}
