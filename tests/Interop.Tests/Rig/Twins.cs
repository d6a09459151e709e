namespace Pawl.Interop.Tests.Rig;

/// <summary>
/// Tests name things in IPv4, and each has a twin in IPv6 with an octet to a group: 10.0.1.2 is fd00:a:0:1::2, and 10.0.1.0/24 is
/// fd00:a:0:1::/64. Twins of prefixes lie within each other as the prefixes do. What is named in IPv6 is its own twin.
/// </summary>
public static class Twins
{
    extension(IpFamily family)
    {
        /// <summary>For <c>ip</c> and <c>ping</c>.</summary>
        public string Flag => family == IpFamily.Ipv6 ? "-6" : "-4";

        public bool Has(string prefix) => family == IpFamily.Ipv6 || !prefix.Contains(':');

        public IpAddress Twin(IpAddress address) => family == IpFamily.Ipv6 && address.ToBytes() is [var a, var b, var c, var d]
            ? IpAddress.Parse($"fd00:{a:x}:{b:x}:{c:x}::{d:x}")
            : address;

        /// <summary>Of an address, with or without a length.</summary>
        public string Twin(string text) => text.Split('/') switch
        {
            _ when family == IpFamily.Ipv4 || text.Contains(':') => text,
            [_, "0"] => "::/0",
            [var address, var length] => $"{family.Twin(address)}/{Length(int.Parse(length, provider: null))}",
            _ => $"{family.Twin(IpAddress.Parse(text))}",
        };

        /// <summary>What a neighbor with this address is as a next hop. In IPv6 that is the address that follows from its MAC.</summary>
        public IpAddress OnLink(IpAddress address) => family == IpFamily.Ipv6 && address.ToBytes() is [_, _, var link, var node]
            ? IpAddress.Parse($"fe80::ff:fe00:{link:x2}{node:x2}")
            : address;
    }

    private static int Length(int bits) => bits > 24 ? 96 + bits : 16 + bits + (8 * ((bits + 7) / 8));
}
