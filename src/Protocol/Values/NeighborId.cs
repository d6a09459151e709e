using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>What Hellos call a router that is DR or BDR: its address on the link in OSPFv2, and its router ID in OSPFv3.</summary>
[JsonConverter(typeof(TextValueConverter<NeighborId>))]
public readonly record struct NeighborId(uint Value) : ITextValue<NeighborId>
{
    public static readonly NeighborId None;

    public static implicit operator NeighborId(Ipv4Address address) => new(address.Value);

    public static bool TryParse(ReadOnlySpan<char> text, out NeighborId value)
    {
        var parsed = Ipv4Address.TryParse(text, out var address);
        value = address;
        return parsed;
    }

    public override string ToString() => new Ipv4Address(Value).ToString();
}
