using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pawl.Edge.Witnessing;

/// <summary>The contents of <c>witness.json</c>. Routers go by router ID.</summary>
internal sealed record WitnessFile(int Format, Dictionary<string, WitnessedRouter> Routers)
{
    public const int CurrentFormat = 1;

    /// <exception cref="InvalidDataException">It is damaged, or of a later format.</exception>
    public static WitnessFile Read(string path) => File.Exists(path) ? Read(path, File.ReadAllBytes(path)) : new(CurrentFormat, []);

    /// <inheritdoc cref="Read(string)"/>
    public static WitnessFile Read(string path, byte[] bytes)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            if (document.RootElement.GetProperty("format").GetInt32() is > CurrentFormat and var format)
                throw new InvalidDataException($"{path} has format {format}, from a later release of Pawl. Run that release.");
            var file = document.Deserialize(WitnessJson.Default.WitnessFile)!;
            return file.Routers.Values.All(router => router is not null) ? file : throw new JsonException();
        }
        catch (Exception damage) when (damage is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new InvalidDataException(
                $"{path} is damaged, so Pawl cannot prove its sequence numbers new. Remove it. "
                    + "If the store was lost or restored as well, change the keys.",
                damage);
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, WitnessJson.Default.WitnessFile);
}

internal sealed record WitnessedRouter(uint BootCount, Dictionary<string, WitnessedLink> Links)
{
    /// <summary>The highest numbers of all the links that are no longer listed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public WitnessedLink Forgotten { get; init; }
}

/// <param name="Epoch">Of the newest activation that attached.</param>
/// <param name="Cryptographic">The highest AuType 2 number reserved.</param>
internal readonly record struct WitnessedLink(uint Epoch, ulong Cryptographic)
{
    public WitnessedLink Highest(WitnessedLink other) => new(Math.Max(Epoch, other.Epoch), Math.Max(Cryptographic, other.Cryptographic));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(WitnessFile))]
internal sealed partial class WitnessJson : JsonSerializerContext;
