using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>A router or a transit network.</summary>
internal sealed class Vertex(VertexId id, Lsa lsa)
{
    private Branch? _branches;
    private List<GraphLink>? _links;

    public VertexId Id => id;

    /// <summary>RFC 5340 §4.8.1: of several router-LSAs, the one with the lowest ID, whose bits and options count.</summary>
    public Lsa Lsa { get; private set; } = lsa;

    /// <summary>Both versions have them in the first byte.</summary>
    public RouterBits Bits => IsNetwork ? RouterBits.None : (RouterBits)Lsa.Body[0];

    /// <summary>Of a router.</summary>
    public List<GraphLink> Links
    {
        get
        {
            if (_links is null)
            {
                _links = [];
                Lsa.Format.AddLinks(Lsa, _links);
            }

            return _links;
        }
    }

    public bool IsNetwork { get; } = lsa.Key.Type == LsaType.Network;

    public uint Cost { get; private set; } = uint.MaxValue;

    public ValueList<NextHop> NextHops { get; private set; }

    public bool IsInTree { get; set; }

    public PathTarget TargetIn(AreaId area) =>
        new(IsNetwork ? PathTargetKind.Network : PathTargetKind.Router, area, new(id.Interface, id.Id));

    /// <summary>Adds a further router-LSA of the same router.</summary>
    public void Add(Lsa more)
    {
        more.Format.AddLinks(more, Links);
        Lsa = more.Key.Id.Value < Lsa.Key.Id.Value ? more : Lsa;
    }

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
                hop = hop with { Address = IpAddress.None };
        }

        path.Reverse();
        return path;
    }

    private sealed record Branch(Vertex? Parent, ValueList<NextHop> Hops, Branch? Next);
}
