using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>A value that reads back what its <see cref="object.ToString"/> writes.</summary>
public interface ITextValue<TSelf>
    where TSelf : struct, ITextValue<TSelf>
{
    static abstract bool TryParse(ReadOnlySpan<char> text, out TSelf value);
}

public static class TextValue
{
    public static T Parse<T>(string text)
        where T : struct, ITextValue<T> =>
        T.TryParse(text, out var value) ? value : throw new FormatException($"'{text}' is no {typeof(T).Name}.");
}

public sealed class TextValueConverter<T> : JsonConverter<T>
    where T : struct, ITextValue<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        T.TryParse(reader.GetString(), out var value) ? value : throw new JsonException($"Expected a {typeof(T).Name}.");

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
