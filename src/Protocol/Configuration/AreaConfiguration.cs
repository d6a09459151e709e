using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration;

public enum AreaType
{
    Normal,
    Stub,
    Nssa,
}

/// <summary>RFC 3101 §3.1, NSSATranslatorRole.</summary>
public enum TranslatorRole
{
    Candidate,
    Always,
}

/// <summary>The LSA in which a border router gives an NSSA its default route.</summary>
public enum DefaultType
{
    Summary,
    [JsonStringEnumMemberName("nssa-1")]
    Nssa1,
    [JsonStringEnumMemberName("nssa-2")]
    Nssa2,
    None,
}

/// <summary>RFC 2328 C.2, and RFC 3101 appendix D.</summary>
public sealed record AreaConfiguration(AreaId Id, ValueList<InterfaceRule> Interfaces)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Description { get; init; }

    /// <summary>What its Hellos say that the area carries (RFC 2328 A.2).</summary>
    public OspfOptions Options { get; init; } = OspfOptions.External;

    [JsonIgnore]
    public AreaType Type
    {
        get => (Options & OspfOptions.External) != 0 ? AreaType.Normal : (Options & OspfOptions.Nssa) != 0 ? AreaType.Nssa : AreaType.Stub;
        init => Options = (Options & ~(OspfOptions.External | OspfOptions.Nssa))
            | (value == AreaType.Normal ? OspfOptions.External : value == AreaType.Nssa ? OspfOptions.Nssa : OspfOptions.None);
    }

    /// <summary>False if a border router gives a stub area or an NSSA nothing but a default route.</summary>
    public bool Summaries { get; init; } = true;

    /// <summary>The metric of the default route that a border router gives a stub area or an NSSA.</summary>
    public uint DefaultCost { get; init; } = 1;

    public ValueList<AddressRange> Ranges { get; init; }

    /// <summary>For the summaries that go into the area.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RouteFilter ImportFilter { get; init; }

    /// <summary>For the summaries that are made of the area's routes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RouteFilter ExportFilter { get; init; }

    /// <summary>Prefixes that the router advertises as its own, although no link has them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<StubNetwork> StubNetworks { get; init; }

    /// <summary>Ranges of the NSSA's externals, which its translator joins.</summary>
    public ValueList<AddressRange> ExternalRanges { get; init; }

    /// <summary>False keeps this router's own externals out of an NSSA.</summary>
    public bool OwnExternals { get; init; } = true;

    /// <summary>This router's own type 7 LSAs never ask to be translated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ClearsPBit { get; init; }

    /// <summary>For this router's own type 7 LSAs, one for each family at most.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<IpAddress> ForwardingAddresses { get; init; }

    /// <summary>The type 5 LSAs that this router translates have no forwarding address.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SuppressForwardingAddress { get; init; }

    /// <summary>As configured; see <see cref="DefaultRouteType"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public DefaultType? DefaultType { get; init; }

    public TranslatorRole Translator { get; init; }

    /// <summary>For how many seconds a translator that has lost the election goes on.</summary>
    public uint TranslatorStability { get; init; } = 40;

    /// <summary>The virtual links that have this area as their transit area. They belong to the backbone.</summary>
    public ValueList<VirtualLink> VirtualLinks { get; init; }

    /// <summary>An NSSA that takes summaries gets its default as type 7, so that one of its own boundary routers can outbid it.</summary>
    public DefaultType DefaultRouteType() =>
        DefaultType ?? (Type == AreaType.Nssa && Summaries ? Configuration.DefaultType.Nssa2 : Configuration.DefaultType.Summary);

    /// <summary>The edge of its first interface.</summary>
    public EdgeName FirstEdge() => Interfaces.Count > 0 ? Interfaces[0].Pattern.Edge : EdgeName.Default;

    /// <summary>A virtual link stays on one edge, that of the area's first interface, so that it has one set of replay marks.</summary>
    public InterfaceName NameOf(VirtualLink link) => new(FirstEdge(), new VirtualLinkName(Id, link.Id).ToString());

    /// <summary>One instance's part of the area; null if it has none. An area with no interface at all belongs to every instance.</summary>
    internal AreaConfiguration? For(RoutingProtocol protocol)
    {
        ValueList<InterfaceRule> own = [.. Interfaces.Where(rule => rule.Protocol == protocol)];
        if (own.Count == 0 && Interfaces.Count > 0)
            return null;

        // An entry that wins over a pattern does so for the protocols that it lacks too: those do not run on its links.
        var entries = Interfaces.Where(rule => rule.Networks.Count == 0).Index().ToList();
        var named = entries.Where(entry => entry.Item.Protocol == protocol).Select(entry => entry.Item.Pattern).ToHashSet();
        var lacking = entries.FindAll(other => !named.Contains(other.Item.Pattern));
        return this with
        {
            Interfaces =
            [
                .. from mine in entries
                   where mine.Item.Protocol == protocol
                   let winners = lacking.Where(other =>
                       mine.Item.Pattern.IsPattern && (other.Index < mine.Index || !other.Item.Pattern.IsPattern))
                   select mine.Item with { Except = [.. winners.Select(other => other.Item.Pattern)] },
                .. own.Where(rule => rule.Networks.Count > 0),
            ],
            StubNetworks = [.. StubNetworks.Where(stub => stub.Prefix.Family == protocol.Family)],
            VirtualLinks = [.. VirtualLinks.Where(link => link.Protocol == protocol)],
        };
    }
}

public sealed record StubNetwork(Prefix Prefix, ushort Cost = 10);

/// <param name="Advertise">False hides what lies in the range.</param>
/// <param name="Cost">Null takes the highest cost in the range.</param>
/// <param name="Tag">For a range of externals.</param>
public sealed record AddressRange(Prefix Prefix, bool Advertise = true, uint? Cost = null, uint Tag = 0)
{
    /// <summary>The narrowest range that holds the prefix.</summary>
    public static AddressRange? Around(Prefix prefix, ValueList<AddressRange> ranges)
    {
        AddressRange? found = null;
        foreach (var range in ranges)
        {
            if (range.Prefix.Length <= prefix.Length && range.Prefix.Contains(prefix.Address)
                && !(range.Prefix.Length < found?.Prefix.Length))
                found = range;
        }

        return found;
    }
}
