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

/// <summary>RFC 2328 C.2, and RFC 3101 appendix D.</summary>
public sealed record AreaConfiguration(AreaId Id, ValueList<InterfaceRule> Interfaces)
{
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

    /// <summary>Ranges of the NSSA's externals, which its translator joins.</summary>
    public ValueList<AddressRange> ExternalRanges { get; init; }

    /// <summary>False keeps this router's own externals out of an NSSA.</summary>
    public bool OwnExternals { get; init; } = true;

    public TranslatorRole Translator { get; init; }

    /// <summary>For how many seconds a translator that has lost the election goes on.</summary>
    public uint TranslatorStability { get; init; } = 40;

    /// <summary>The virtual links that have this area as their transit area. They belong to the backbone.</summary>
    public ValueList<VirtualLink> VirtualLinks { get; init; }

    /// <summary>A virtual link stays on one edge, that of the area's first interface, so that it has one set of replay marks.</summary>
    public InterfaceName NameOf(VirtualLink link) =>
        new(Interfaces.Count > 0 ? Interfaces[0].Pattern.Edge : EdgeName.Default, new VirtualLinkName(Id, link.Id).ToString());

    /// <summary>One instance's part of the area; null if it has none. An area with no interface at all belongs to every instance.</summary>
    internal AreaConfiguration? For(RoutingProtocol protocol)
    {
        ValueList<InterfaceRule> own = [.. Interfaces.Where(rule => rule.Protocol == protocol)];
        if (own.Count == 0 && Interfaces.Count > 0)
            return null;

        // An entry that wins over a pattern does so for the protocols that it lacks too: those do not run on its links.
        var named = own.Select(rule => rule.Pattern).ToHashSet();
        var lacking = Interfaces.Index().Where(other => !named.Contains(other.Item.Pattern)).ToList();
        return this with
        {
            Interfaces =
            [
                .. from mine in Interfaces.Index()
                   where mine.Item.Protocol == protocol
                   let winners = lacking.Where(other =>
                       mine.Item.Pattern.IsPattern && (other.Index < mine.Index || !other.Item.Pattern.IsPattern))
                   select mine.Item with { Except = [.. winners.Select(other => other.Item.Pattern)] },
            ],
            VirtualLinks = [.. VirtualLinks.Where(link => link.Protocol == protocol)],
        };
    }
}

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
