using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pawl.Edge.Uplink;

/// <summary>
/// <c>silos.json</c>, in which an edge leaves the silos' addresses for the next edge. The names that an edge is given can lead to dead
/// silos for as long as DNS caches them, and DNS may itself depend on this router.
/// </summary>
internal sealed class SiloListFile(string folder, IEnumerable<Seed> seeds)
{
    private const int CurrentFormat = 1;

    private readonly string _path = Path.Combine(folder, "silos.json");
    private readonly string[] _seeds = [.. seeds.Select(seed => $"{seed.Host}:{seed.Port}")];

    /// <summary>Empty if the file is missing or damaged, or if its writer had none of this edge's seeds: that is another cluster.</summary>
    public IPEndPoint[] Read()
    {
        try
        {
            var list = JsonSerializer.Deserialize(File.ReadAllBytes(_path), SiloListJson.Default.SiloList);
            return list is { Format: CurrentFormat } && list.Seeds.Intersect(_seeds).Any() ? [.. list.Silos.Select(IPEndPoint.Parse)] : [];
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or JsonException or FormatException or ArgumentNullException)
        {
            return [];
        }
    }

    /// <exception cref="IOException">The folder cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The same.</exception>
    public void Write(IEnumerable<IPEndPoint> silos)
    {
        var list = new SiloList(CurrentFormat, _seeds, [.. silos.Select(silo => silo.ToString())]);
        File.WriteAllBytes($"{_path}.new", JsonSerializer.SerializeToUtf8Bytes(list, SiloListJson.Default.SiloList));
        File.Move($"{_path}.new", _path, overwrite: true);
    }
}

internal sealed record SiloList(int Format, string[] Seeds, string[] Silos);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SiloList))]
internal sealed partial class SiloListJson : JsonSerializerContext;
