using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Addresses and prefixes as the values of settings.</summary>
internal static class AddressValues
{
    public static Ipv4Address? Gateway(this Field field) => field.Parse<Ipv4Address>(
        text => Ipv4Address.TryParse(text, out var address) && address.Value is > 0 and < 0xE000_0000 && !address.IsLoopback
            ? address
            : null,
        "is no address that packets can be forwarded to. Write a unicast address outside 127/8, with no length, as in `192.168.0.1`.");

    public static Prefix? Network(this Field field) => field.Parse<Prefix>(
        text => Prefix.TryParse(text, out var prefix) ? prefix : null,
        field.Node is ScalarNode scalar && Prefix.TryParse(scalar.Text.Trim(), out _, out _)
            ? "has bits set beyond its length. Clear them, or make the length greater."
            : "is no prefix. Write an address and a length, as in `10.1.0.0/16`.");
}
