using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Origination;

/// <summary>The adjacencies of one interface that count in its router's LSAs (RFC 2328 §12.4.1, RFC 5340 §4.4.3.2).</summary>
internal sealed class FullNeighbors
{
    private readonly InterfaceSpec _spec;

    public FullNeighbors(InterfaceSpec spec, InterfaceReport? report)
    {
        _spec = spec;
        All = [.. (report?.Adjacent ?? []).Where(neighbor => neighbor.State == NeighborState.Full || neighbor.IsHelped)];
        All.Sort((a, b) => a.Key.RouterId.Value.CompareTo(b.Key.RouterId.Value));
        if (!spec.Identity.Type.Elects() || All.Count == 0)
            return;

        var self = new AdjacentNeighbor(spec.Identity.Self, NeighborState.Full) { InterfaceId = spec.Identity.InterfaceId };
        Designated = All.Prepend(self).Cast<AdjacentNeighbor?>().FirstOrDefault(it => it?.Key.Id == report?.Designation.Designated);
        IsDesignated = Designated == self;
    }

    /// <summary>By router ID.</summary>
    public List<AdjacentNeighbor> All { get; }

    /// <summary>The DR, which may be this router. Null unless the link is a transit network.</summary>
    public AdjacentNeighbor? Designated { get; }

    /// <summary>This router is the DR, with an adjacency, and so originates a network-LSA.</summary>
    public bool IsDesignated { get; }

    /// <summary>The routers of that network-LSA.</summary>
    public List<RouterId> Attached => [_spec.Identity.RouterId, .. All.Select(neighbor => neighbor.Key.RouterId)];

    /// <summary>Where nobody is elected, a link to each neighbor.</summary>
    /// <param name="near">What the LSA calls this end.</param>
    public IEnumerable<(GraphLink Link, AdjacentNeighbor To)> LinksToEach(uint near) =>
        from neighbor in _spec.Identity.Type.Elects() ? [] : All
        let type = _spec.Virtual is null ? RouterLinkType.PointToPoint : RouterLinkType.Virtual
        let cost = _spec.Settings.Neighbors.FirstOrDefault(listed => listed.Address == neighbor.Key.Address)?.Cost ?? _spec.Settings.Cost
        select (new GraphLink(type, neighbor.Key.RouterId, cost, near, neighbor.InterfaceId), neighbor);
}
