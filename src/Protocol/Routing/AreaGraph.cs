using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>
/// One area's vertices, for one calculation. A dialect says what their LSAs mean beyond their links: prefixes and addresses.
/// </summary>
internal abstract class AreaGraph
{
    private readonly Dictionary<VertexId, Vertex> _routers = [];
    private readonly ILookup<VertexId, Vertex> _networks;

    protected AreaGraph(LocalArea root, LinkStateDatabase database)
    {
        Root = root;
        foreach (var entry in database.Of(new(root.Area), LsaType.Router))
        {
            var advertiser = entry.Lsa.Key.Advertiser;
            if (entry.Lsa.IsMaxAge || advertiser == root.Self)
                continue;
            if (_routers.TryGetValue(advertiser, out var known))
                known.Add(entry.Lsa);
            else
                _routers[advertiser] = new(advertiser, entry.Lsa);
        }

        // An OSPFv2 DR that changed its router ID leaves two network-LSAs with one ID. The newer comes first.
        _networks = database.Of(new(root.Area), LsaType.Network)
            .Where(entry => !entry.Lsa.IsMaxAge)
            .OrderByDescending(entry => entry.ExpiresAt.Ticks)
            .Select(entry => new Vertex(entry.Lsa.Format.NetworkOf(entry.Lsa.Key), entry.Lsa))
            .ToLookup(vertex => vertex.Id);
    }

    public LocalArea Root { get; }

    /// <summary>Null if it has no router-LSA, or takes no part in routing this family.</summary>
    public Vertex? Router(VertexId id) => _routers.GetValueOrDefault(id) is { } router && TakesPart(router) ? router : null;

    /// <summary>Null unless the network lists the router.</summary>
    public Vertex? Network(VertexId id, RouterId attached) =>
        _networks[id].FirstOrDefault(network => new NetworkLsa(network.Lsa).Lists(attached));

    /// <summary>Whether paths may lead through the router, and not only to it.</summary>
    public virtual bool CarriesTransit(Vertex router) => true;

    /// <summary>RFC 2328 §16.1.1: a router's address on a network that this router is on too. Null if that is not known.</summary>
    /// <param name="back">The router's link to that network.</param>
    public abstract IpAddress? GatewayOf(Vertex router, GraphLink back, InterfaceName through);

    /// <summary>The prefixes of a router or a network, each with its cost from there.</summary>
    public abstract IEnumerable<(Prefix Prefix, ushort Cost)> PrefixesOf(Vertex vertex);

    /// <summary>
    /// For a prefix of a network that this router is on: the neighbors to forward to. Null if the kernel delivers it there itself.
    /// </summary>
    public virtual IEnumerable<IpAddress>? GatewaysTo(Prefix prefix, Vertex network, InterfaceName through) => null;

    /// <summary>It has some 60 or more, which earn a nexthop group of their own.</summary>
    public abstract bool HasManyPrefixes(Vertex router);

    /// <summary>The LSAs, other than the vertex's own, that give it the prefix.</summary>
    public virtual IEnumerable<Lsa> LsasNaming(Vertex vertex, Prefix prefix) => [];

    /// <summary>
    /// The addresses of the far end of a virtual link, with the one to send to first. There are none if it has none to send to.
    /// </summary>
    /// <param name="way">The first hop of the path to it.</param>
    public abstract List<IpAddress> VirtualEndsOf(Vertex router, NextHop way);

    protected virtual bool TakesPart(Vertex router) => true;
}
