using System.Text.Json.Serialization;

namespace Pawl.Protocol.Lsas;

[Flags]
public enum RouterBits : byte
{
    None = 0,
    AreaBorder = 0x01,
    AsBoundary = 0x02,
    VirtualLinkEnd = 0x04,
    NssaTranslator = 0x10,
}

public enum RouterLinkType : byte
{
    PointToPoint = 1,
    Transit = 2,
    Stub = 3,
    Virtual = 4,
}

/// <summary>
/// RFC 2328 §12.4.1: what <paramref name="Id"/> and <paramref name="Data"/> hold depends on the type. In the details of an OSPFv3 LSA
/// they are the neighbor's router ID and this end's interface ID.
/// </summary>
public readonly record struct RouterLink(
    [property: JsonPropertyName("type")] RouterLinkType Type,
    [property: JsonPropertyName("id")] Ipv4Address Id,
    [property: JsonPropertyName("data")] Ipv4Address Data,
    [property: JsonPropertyName("cost")] ushort Cost)
{
    [JsonPropertyName("neighbor-interface")]
    public LinkStateId? NeighborInterface { get; init; }

    public static RouterLink Stub(Prefix prefix, ushort cost) => new(RouterLinkType.Stub, prefix.Address.ToIpv4(), prefix.Mask, cost);
}

/// <summary>
/// A router's ID. For a transit network, its DR's address in OSPFv2, and its DR's router ID and interface ID in OSPFv3.
/// </summary>
[JsonConverter(typeof(TextValueConverter<VertexId>))]
public readonly record struct VertexId(uint Id, uint Interface = 0) : ITextValue<VertexId>
{
    public static implicit operator VertexId(RouterId router) => new(router.Value);

    public static bool TryParse(ReadOnlySpan<char> text, out VertexId value)
    {
        var dash = text.IndexOf('-');
        Ipv4Address second = default;
        var isValid = Ipv4Address.TryParse(dash < 0 ? text : text[..dash], out var first)
            && (dash < 0 || Ipv4Address.TryParse(text[(dash + 1)..], out second));
        value = new(first.Value, second.Value);
        return isValid;
    }

    public override string ToString() => Interface == 0 ? $"{new Ipv4Address(Id)}" : $"{new Ipv4Address(Id)}-{new Ipv4Address(Interface)}";
}

/// <summary>A link from a router to another or to a transit network, as the route calculation sees it in either version.</summary>
/// <param name="Near">This end: an address or an interface's index in OSPFv2, and an interface ID in OSPFv3.</param>
/// <param name="Far">The other end's interface ID. Zero in OSPFv2.</param>
public readonly record struct GraphLink(RouterLinkType Type, VertexId To, ushort Cost, uint Near, uint Far = 0)
{
    public bool IsTransit => Type == RouterLinkType.Transit;
}
