using System.Globalization;
using System.Text.RegularExpressions;

namespace Pawl.Edge.Tests.Linux;

/// <summary>Lets a test that is written in IPv4 run in IPv6, where each address lies inside 2001:db8::/96.</summary>
internal sealed partial class AddressMapping(IpFamily family)
{
    private static readonly Prefix Range = Prefix.Parse("2001:db8::/96");

    public IpFamily Family => family;

    public IpAddress Address(string ipv4) => IpAddress.Parse(Apply(ipv4));

    public Prefix Network(string ipv4) => Prefix.Parse(Apply(ipv4));

    public string Apply(string text) => family == IpFamily.Ipv4 ? text : Ipv4Text().Replace(text, match =>
    {
        var address = IpAddress.Parse(match.Groups[1].Value);
        return address.IsUnspecified
            ? $"::{match.Groups[2]}"
            : $"{new IpAddress(IpFamily.Ipv6, Range.Address.Bits | address.Bits)}{Lengthen(match.Groups[2], Range.Length)}";
    });

    public string Undo(string text) => family == IpFamily.Ipv4 ? text : Ipv6Text().Replace(text, match =>
        $"{new IpAddress(IpFamily.Ipv4, IpAddress.Parse(match.Groups[1].Value).Bits)}{Lengthen(match.Groups[2], -Range.Length)}");

    private static string Lengthen(Group length, int bits) =>
        length.Success ? $"/{int.Parse(length.ValueSpan[1..], CultureInfo.InvariantCulture) + bits}" : "";

    [GeneratedRegex(@"(\d+\.\d+\.\d+\.\d+)(/\d+)?")]
    private static partial Regex Ipv4Text();

    [GeneratedRegex(@"(2001:db8::[0-9a-f]+:[0-9a-f]+)(/\d+)?")]
    private static partial Regex Ipv6Text();
}
