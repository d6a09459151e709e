using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>Tells apart one router's LSAs of one type. In OSPFv2 it is an address or a router ID, and in OSPFv3 a mere number.</summary>
[JsonConverter(typeof(TextValueConverter<LinkStateId>))]
public readonly record struct LinkStateId(uint Value) : ITextValue<LinkStateId>
{
    public static implicit operator LinkStateId(Ipv4Address address) => new(address.Value);

    public static bool TryParse(ReadOnlySpan<char> text, out LinkStateId value)
    {
        var parsed = Ipv4Address.TryParse(text, out var address);
        value = address;
        return parsed;
    }

    public override string ToString() => new Ipv4Address(Value).ToString();
}
