using System.Text.Json;
using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;

namespace Pawl.Interfaces;

/// <summary>
/// How Pawl's own types cross between silos, and how sealed data is written. Members go by name, and unknown ones are skipped, so
/// releases can work side by side. It reveals secrets: use it only under TLS or a seal.
/// </summary>
public static class MessageJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new SecretConverter(), PackedLists.Arrivals, PackedLists.Receipts, PackedLists.Floods },
    };

    private sealed class SecretConverter : JsonConverter<Secret>
    {
        public override Secret Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetBytesFromBase64());

        public override void Write(Utf8JsonWriter writer, Secret value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(value.Reveal());
    }
}
