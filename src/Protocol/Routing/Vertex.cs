using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>A router or a transit network.</summary>
internal sealed class Vertex(Lsa lsa)
{
    private Branch? _branches;

    public Lsa Lsa => lsa;

    public bool IsNetwork { get; } = lsa.Key.Type == LsaType.Network;

    public uint Cost { get; private set; } = uint.MaxValue;

    public ValueList<NextHop> NextHops { get; private set; }

    public bool IsInTree { get; set; }

    public PathTarget TargetIn(AreaId area) => new(IsNetwork ? PathTargetKind.Network : PathTargetKind.Router, area, lsa.Key.Id.Value);

    /// <summary>Records a path whose cost is at most the best so far. <paramref name="parent"/> is null for the root.</summary>
    public void Reach(Vertex? parent, uint cost, ValueList<NextHop> hops)
    {
        var isShorter = cost < Cost;
        NextHops = isShorter ? hops : Paths.Union(NextHops, hops);
        _branches = new(parent, hops, isShorter ? null : _branches);
        Cost = cost;
    }

    /// <summary>The vertices from the root's next hop to this one.</summary>
    public List<Vertex> PathBy(NextHop hop)
    {
        List<Vertex> path = [];
        for (var vertex = this; vertex is not null;)
        {
            path.Add(vertex);
            var branch = vertex._branches;
            while (branch is { Next: not null } && !branch.Hops.Contains(hop))
                branch = branch.Next;
            vertex = branch?.Parent;

            // On an attached network the hop has no gateway yet.
            if (vertex?.NextHops.Contains(hop) == false)
                hop = hop with { Address = Ipv4Address.Any };
        }

        path.Reverse();
        return path;
    }

    private sealed record Branch(Vertex? Parent, ValueList<NextHop> Hops, Branch? Next);
}
