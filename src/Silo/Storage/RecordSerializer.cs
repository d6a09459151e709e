using System.Text.Json;
using System.Text.Json.Serialization;
using Orleans.Storage;

namespace Pawl.Silo.Storage;

/// <summary>Records are JSON without type names, the same in SQLite and in Redis.</summary>
internal sealed class RecordSerializer : IGrainStorageSerializer
{
    public static readonly RecordSerializer Instance = new();

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    };

    public BinaryData Serialize<T>(T? input) => new(JsonSerializer.SerializeToUtf8Bytes(input, Options));

    public T Deserialize<T>(BinaryData input)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(input.ToMemory().Span, Options) ?? throw new JsonException();
        }
        catch (JsonException failure)
        {
            throw new IOException("A record in the store is damaged, or from a later release of Pawl.", failure);
        }
    }
}
