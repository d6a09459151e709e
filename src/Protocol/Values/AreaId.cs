using System.Globalization;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

[JsonConverter(typeof(TextValueConverter<AreaId>))]
public readonly record struct AreaId(uint Value) : ITextValue<AreaId>
{
    public static readonly AreaId Backbone;

    /// <summary>Reads <c>0.0.0.1</c> or <c>1</c>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out AreaId value)
    {
        var dotted = Ipv4Address.TryParse(text, out var address);
        var plain = uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        value = new(dotted ? address.Value : number);
        return dotted || plain;
    }

    public override string ToString() => new Ipv4Address(Value).ToString();
}
