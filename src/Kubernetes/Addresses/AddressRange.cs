using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Addresses;

/// <summary>The addresses from the first to the last, with both.</summary>
internal readonly record struct AddressRange(Ipv4Address First, Ipv4Address Last)
{
    /// <summary>"This network", loopback, and multicast with all above it.</summary>
    private static readonly AddressRange[] Unroutable =
        [new(new(0), new(0x00FF_FFFF)), new(new(0x7F00_0000), new(0x7FFF_FFFF)), new(new(0xE000_0000), new(uint.MaxValue))];

    public long Count => (long)Last.Value - First.Value + 1;

    /// <summary>Reads a prefix, <c>FIRST-LAST</c> or one address. One of the two is null.</summary>
    public static (AddressRange? Range, string? Problem) Read(string text)
    {
        var shown = $"`{Checked.Text(text)}`";
        var ends = text.Split('-', StringSplitOptions.TrimEntries);
        AddressRange range;
        if (Prefix.TryParse(text, out var address, out var prefix))
        {
            if (address != prefix.Address)
                return (null, $"{shown} has host bits. Write {prefix}, or a range.");
            range = new(address.ToIpv4(), new(address.ToIpv4().Value | ~prefix.Mask.Value));
        }
        else if (ends.Length <= 2 && Ipv4Address.TryParse(ends[0], out var first) && Ipv4Address.TryParse(ends[^1], out var last))
        {
            range = new(first, last);
        }
        else
        {
            return (null, $"{shown} is no IPv4 prefix or range. Write 198.51.100.0/24, or 198.51.100.10-198.51.100.99.");
        }

        return range.Count < 1 ? (null, $"{shown} ends before it begins.")
            : Array.Exists(Unroutable, range.Overlaps) ? (null, $"{shown} has addresses that are never routed.")
            : (range, null);
    }

    public bool Contains(Ipv4Address address) => address.Value >= First.Value && address.Value <= Last.Value;

    public bool Overlaps(AddressRange other) => First.Value <= other.Last.Value && other.First.Value <= Last.Value;

    public IEnumerable<Ipv4Address> Addresses()
    {
        for (long value = First.Value; value <= Last.Value; value++)
            yield return new((uint)value);
    }

    public override string ToString() => First == Last ? $"{First}" : $"{First}-{Last}";
}
