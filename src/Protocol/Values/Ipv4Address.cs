using System.Globalization;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>An IPv4 address or mask; the first octet is the most significant byte of <paramref name="Value"/>.</summary>
[JsonConverter(typeof(TextValueConverter<Ipv4Address>))]
public readonly record struct Ipv4Address(uint Value) : ITextValue<Ipv4Address>
{
    public static readonly Ipv4Address Any;
    public static readonly Ipv4Address AllSpfRouters = new(0xE0000005);
    public static readonly Ipv4Address AllDRouters = new(0xE0000006);

    public bool IsMulticast => Value >> 28 == 0xE;

    public bool IsLoopback => Value >> 24 == 127;

    public static Ipv4Address Parse(string text) => TextValue.Parse<Ipv4Address>(text);

    /// <summary>Four decimal octets only: <c>10.1</c> and <c>010.0.0.1</c> mean different things to different programs.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Ipv4Address value)
    {
        value = default;
        var bits = 0u;
        var octets = 0;
        foreach (var range in text.Split('.'))
        {
            var part = text[range];
            if (part is ['0', _, ..] || !byte.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var octet))
                return false;
            bits = (bits << 8) | octet;
            octets++;
        }

        if (octets != 4)
            return false;
        value = new(bits);
        return true;
    }

    public override string ToString() => $"{Value >> 24}.{(byte)(Value >> 16)}.{(byte)(Value >> 8)}.{(byte)Value}";
}
