namespace Pawl.Protocol.Interfaces;

/// <summary>Who may be a neighbor on a point-to-multipoint link that has no subnet to tell by.</summary>
/// <param name="Any">Whoever has a key.</param>
/// <param name="Listed">Otherwise these addresses.</param>
public sealed record OffLinkSources(bool Any, ValueList<Ipv4Address> Listed)
{
    public bool Admits(Ipv4Address source) => Any || Listed.Span.Contains(source);
}
