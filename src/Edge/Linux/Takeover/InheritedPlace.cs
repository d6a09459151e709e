using System.Text.Json;
using Pawl.Interfaces;
using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Takeover;

/// <summary>A table that holds another daemon's routes. It is written to the state folder, so the members' names are the format.</summary>
/// <param name="CopyMetric">The metric of the <see cref="RouteCopies"/>.</param>
/// <param name="Links">Those on which the old daemon spoke OSPF.</param>
internal sealed record InheritedPlace(uint Table, IpFamily Family, uint CopyMetric, ValueList<string> Links)
{
    public static byte[] ToBytes(InheritedPlace[] places) => JsonSerializer.SerializeToUtf8Bytes(places, MessageJson.Options);

    /// <summary>None if there is no file, or it is damaged.</summary>
    public static InheritedPlace[] Read(byte[]? file)
    {
        try
        {
            var places = file is null ? null : JsonSerializer.Deserialize<InheritedPlace?[]>(file, MessageJson.Options);
            return [.. (places ?? []).OfType<InheritedPlace>().Where(place => place.Table != 0)];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    public KernelSettings OfCopies() =>
        new(Table, CopyMetric) { Instance = Family == IpFamily.Ipv4 ? RoutingProtocol.Ospfv2 : RoutingProtocol.Ospfv3 };
}
