using System.Text.Json.Serialization;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Configuration;

/// <summary>
/// An entry of an area's <c>interfaces</c> gives one rule for each of its protocols. Its <c>networks</c> give such rules for each entry of
/// the router's own <c>interfaces</c>, and then for the pattern <c>*</c> on each edge.
/// </summary>
public sealed record InterfaceRule(InterfaceName Pattern, InterfaceSettings Settings)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    /// <summary>If there are any, it applies only to a link with an address in one of them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<Prefix> Networks { get; init; }

    /// <summary>The links that it does not apply to, although they match: another entry has them, and lacks the protocol.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<InterfaceName> Except { get; init; }

    public bool Covers(InterfaceName name) => name.Matches(Pattern) && !Except.Any(name.Matches);

    /// <summary>The family whose addresses choose a link: the protocol's own, unless <see cref="Networks"/> has only the other.</summary>
    public IpFamily ChoosingFamily() => Networks.Any(network => network.Family == Protocol.Family) ? Protocol.Family : Networks[0].Family;

    /// <summary>The narrowest of <see cref="Networks"/> that holds the address or its peer.</summary>
    public Prefix? NetworkOf(LinkAddress address) => !address.Network.IsRoutable ? null : Networks
        .Where(network => network.Contains(address.Local) || (address.Network.IsHost && network.Contains(address.Network.Address)))
        .Select(Prefix? (network) => network)
        .MaxBy(network => network!.Value.Length);

    public bool AppliesTo(EdgeName edge, Link link) => Covers(new(edge, link.Name))
        && (Networks.Count == 0 || link.AddressesOf(ChoosingFamily()).Any(address => NetworkOf(address) is not null));
}
