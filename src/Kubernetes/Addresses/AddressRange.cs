using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Addresses;

/// <summary>The addresses of one family from the first to the last, with both.</summary>
internal readonly record struct AddressRange(IpAddress First, IpAddress Last)
{
    /// <summary>Those for which <see cref="Prefix.IsRoutable"/> is false.</summary>
    private static readonly AddressRange[] Unroutable =
        [.. "0.0.0.0/8 127.0.0.0/8 224.0.0.0/3 ::/64 fe80::/10 ff00::/8".Split(' ').Select(Prefix.Parse).Select(Of)];

    public IpFamily Family => First.Family;

    public UInt128 Count => Last.Bits - First.Bits + 1;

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
            range = Of(prefix);
        }
        else if (ends.Length <= 2 && IpAddress.TryParse(ends[0], out var first) && IpAddress.TryParse(ends[^1], out var last))
        {
            range = new(first, last);
        }
        else
        {
            return (null, $"{shown} is no prefix or range. Write 198.51.100.0/24, 2001:db8::/64, or 198.51.100.10-198.51.100.99.");
        }

        return range.Family != range.Last.Family ? (null, $"{shown} mixes IPv4 and IPv6. Write an entry for each.")
            : range.Last < range.First ? (null, $"{shown} ends before it begins.")
            : Array.Exists(Unroutable, range.Overlaps) ? (null, $"{shown} has addresses that are never routed.")
            : (range, null);
    }

    public bool Contains(IpAddress address) => address >= First && address <= Last;

    public bool Overlaps(AddressRange other) => First <= other.Last && other.First <= Last;

    public IEnumerable<IpAddress> Addresses()
    {
        for (UInt128 offset = 0; offset < Count; offset++)
            yield return new(Family, First.Bits + offset);
    }

    public override string ToString() => First == Last ? $"{First}" : $"{First}-{Last}";

    private static AddressRange Of(Prefix prefix)
    {
        var hostBits = prefix.IsHost ? 0 : UInt128.MaxValue >> (128 - prefix.Address.Width + prefix.Length);
        return new(prefix.Address, new(prefix.Family, prefix.Address.Bits | hostBits));
    }
}
