using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Addresses and prefixes as the values of settings.</summary>
internal static class AddressValues
{
    public static IpAddress? Gateway(this Field field) => field.Parse<IpAddress>(
        text => IpAddress.TryParse(text, out var address) && IsUnicast(address) && !address.IsIpv6LinkLocal ? address : null,
        "is no address that packets can be forwarded to. Write a unicast address outside 127/8 and fe80::/10, with no length, "
        + "as in `192.168.0.1`.");

    public static IpAddress? HostAddress(this Field field) => field.Parse<IpAddress>(
        text => IpAddress.TryParse(text, out var address) && (Prefix.Host(address).IsRoutable || address.IsIpv6LinkLocal) ? address : null,
        "is not a unicast address. Write one with no prefix length, as in `10.0.1.2` or `fe80::2`.");

    /// <summary>One address, or a list with one for each family.</summary>
    public static List<IpAddress> OneForEachFamily(this Field field, Func<Field, IpAddress?> read)
    {
        List<IpAddress> addresses = [];
        foreach (var item in field.OneOrMore(field.Label))
        {
            if (read(item) is not { } address)
                continue;
            if (addresses.Exists(other => other.Family == address.Family))
                item.Reject($"{field.Label} takes one address for each family. Remove this second one of {address.Family.Name()}.");
            else
                addresses.Add(address);
        }

        return addresses;
    }

    public static Prefix? Network(this Field field) => field.Parse<Prefix>(
        text => Prefix.TryParse(text, out var prefix) ? prefix : null,
        field.Node is ScalarNode scalar && Prefix.TryParse(scalar.Text.Trim(), out _, out _)
            ? "has bits set beyond its length. Clear them, or make the length greater."
            : "is no prefix. Write an address and a length, as in `10.1.0.0/16`.");

    public static void RequireRoutable(this Field field, Prefix prefix)
    {
        if (!prefix.IsRoutable)
            field.Reject($"{field.Label} lies among the loopback, multicast or reserved addresses, which are not routed. Remove it.");
    }

    /// <summary>The items of a list of maps that each have a <c>prefix</c> of their own.</summary>
    /// <param name="kind">What messages call an item.</param>
    public static List<(Prefix Prefix, Section Section)> ByPrefix(this Field? list, string kind, params string[] known)
    {
        Dictionary<Prefix, int> lines = [];
        List<(Prefix, Section)> items = [];
        foreach (var field in list?.Items($"a {kind}") ?? [])
        {
            if (field.Section(known) is not { } section || section.Require("prefix", "10.1.0.0/16")?.Network() is not { } prefix)
                continue;
            if (!lines.TryAdd(prefix, field.At.Line))
                field.Error($"duplicate {kind}: its prefix is also on line {lines[prefix]}. Remove one of the two.");
            items.Add((prefix, section));
        }

        return items;
    }

    private static bool IsUnicast(IpAddress address) => address.Family == IpFamily.Ipv6
        ? Prefix.Host(address).IsRoutable
        : address.ToIpv4().Value is > 0 and < 0xE000_0000 && !address.IsLoopback;
}
