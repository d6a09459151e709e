namespace Pawl.Protocol.Interfaces;

/// <summary>Who may be a neighbor on a point-to-multipoint link that has no subnet to tell by.</summary>
/// <param name="Any">Whoever has a key.</param>
/// <param name="Listed">Otherwise these addresses.</param>
public sealed record OffLinkSources(bool Any, ValueList<IpAddress> Listed)
{
    public bool Admits(IpAddress source) => Any || Listed.Span.Contains(source);
}
