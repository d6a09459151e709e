using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

[JsonConverter(typeof(TextValueConverter<RouterId>))]
public readonly record struct RouterId(uint Value) : ITextValue<RouterId>
{
    public static RouterId Parse(string text) => TextValue.Parse<RouterId>(text);

    public static bool TryParse(ReadOnlySpan<char> text, out RouterId value)
    {
        var parsed = Ipv4Address.TryParse(text, out var address);
        value = new(address.Value);
        return parsed;
    }

    public override string ToString() => new Ipv4Address(Value).ToString();
}
